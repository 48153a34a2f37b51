import { expect, test } from "vitest";
import { milestones } from "../../src/report/improvements.js";
import { explainTechnique } from "../../src/report/techniques.js";
import { commandControls, verdictOf } from "../../src/report/verdict.js";
import { formatShare, searchFigures } from "../../src/report/wording.js";
import { TECHNIQUES } from "../../src/techniques/table.js";

const traceOf = (...steps) => steps.map(([seconds, objective]) => ({ seconds, objective }));

function verdictOn(fields, solPath = "best.sol", explain = false) {
  const result = {
    status: "feasible",
    stopReason: "timeLimit",
    hasSolution: true,
    trace: traceOf([0.1, 200], [2, 100]),
    statistics: { seconds: 10 },
    levels: [],
    softRows: [],
    ...fields,
  };
  const { detail, next } = verdictOf(result, commandControls(result, { files: { solPath }, settings: { explain } }));
  return `${detail} | ${next}`;
}

const NONE = { hasSolution: false, trace: [] };

test.each([
  ["a near bound", { gap: 0.0321 }, /within 3\.3% of the best/],
  ["a far bound", { gap: 0.9971 }, /^[^%]*not proved to be the best[^%]*$/],
  ["a gap of one priority among several", { gap: 0, levels: [{}, {}] }, /^[^%]*Not every priority[^%]*-t/],
  ["a late gain", { trace: traceOf([0.1, 200], [9, 100]) }, /still improving at 9\.0 s.*-k/],
  ["a late gain too small to matter", { trace: traceOf([0.1, 200], [2, 100], [9, 99.999]) }, /came after 2\.0 s/],
  ["a step limit", { stopReason: "stepLimit" }, /raise the step limit/],
  ["a target that is met", { stopReason: "target" }, /\| $/],
  ["an optimum", { status: "optimal", gap: 0 }, /nothing is better\. \| $/],
  ["broken soft rows", { softRows: [{}, {}] }, /breaks 2 soft rows.*penalty/],
  ["no solution and no proof", { ...NONE, status: "unknown" }, /may still be one.*raise -t\. .*--explain/],
  ["infeasibility", { ...NONE, status: "infeasible" }, /--explain/],
  ["explained infeasibility", { ...NONE, status: "infeasible", conflict: {} }, /conflict below/],
])("the verdict on %s", (_, fields, pattern) => expect(verdictOn(fields)).toMatch(pattern));

test("it says how to save a solution that is not saved", () => {
  expect(verdictOn({ status: "optimal" }, "")).toContain("-s FILE");
});

test("it does not suggest an explanation that was asked for", () => {
  expect(verdictOn({ ...NONE, status: "unknown" }, "", true)).toMatch(/raise -t\.$/);
});

test.each([
  [0.07, "7%"],
  [0.00971, "0.98%"],
  [0.0999, "10%"],
  [0, "0%"],
])("a share of %s is rounded up to %s", (share, text) => expect(formatShare(share)).toBe(text));

test("a bound is among the figures only when it is near", () => {
  const labels = (bound) => searchFigures({ objective: 2150, bound }).map(([label]) => label);
  expect(labels(744_433)).toEqual(["Best objective", "Time"]);
  expect(labels(2200)).toEqual(["Best objective", "Proved bound", "Gap", "Time"]);
});

test.each([
  ["minimised", [200, 190, 140, 130, 110, 100.001, 100], [200, 140, 110, 100]],
  ["maximised through zero", [-50, -40, 0, 1, 30], [-50, 0, 30]],
  ["with a large constant", [1e7 + 9, 1e7 + 8, 1e7 + 4, 1e7], [1e7 + 9, 1e7 + 4, 1e7]],
  ["with one solution", [5], [5]],
])("the main improvements of an objective %s", (_, objectives, kept) => {
  expect(milestones(objectives.map((objective) => ({ objective }))).map(({ objective }) => objective)).toEqual(kept);
});

test("every technique is explained in plain text", () => {
  const names = [...TECHNIQUES.map(([{ name }]) => name), "presolve", "start", "warm start"];
  for (const name of names) {
    expect(explainTechnique(name)).toMatch(/^[^`[\]]{20,}$/);
    expect(explainTechnique(name)).not.toBe(explainTechnique("no such technique"));
  }
});
