import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { runNode } from "../api/helpers.js";

const total = (numbers) => numbers.reduce((sum, number) => sum + Number(number), 0);

/** What each example prints is checked against the problem as its opening comment states it. */
const checks = {
  "roster.mjs"(lines) {
    const weeks = lines.slice(1, -1).map((line) => line.trim().split(/ +/).slice(1));
    expect(weeks).toHaveLength(8);
    for (let day = 0; day < 7; day++) {
      const onDuty = weeks.map((week) => week[day]).sort();
      expect(onDuty).toEqual(["-", "-", "-", "early", "early", "late", "late", "night"]);
    }
    for (const week of weeks) {
      expect([2, 3]).toContain(week.filter((shift) => shift === "-").length);
      expect(week.join()).not.toContain("night,early");
    }
    expect(lines.at(-1)).toMatch(/^Wishes refused: \d/);
  },
  "bin-packing.mjs"([heading, ...lines]) {
    const vans = lines.map((line) => line.split(" = ")[1].split(" + "));
    expect(heading).toBe(`18 parcels in ${vans.length} vans of 100 kg`);
    expect(new Set(vans.flat()).size).toBe(18);
    for (const van of vans) expect(total(van)).toBeLessThanOrEqual(100);
  },
  "facility-location.mjs"([heading, ...lines]) {
    expect(heading).toMatch(/^Total cost \d/);
    const received = (shop) => total(lines.map((line) => line.match(`${shop} ([\\d.]+)`)?.[1] ?? 0));
    const demands = { Harbour: 25, Market: 40, Airport: 15, Station: 35, Campus: 30, Stadium: 20 };
    for (const [shop, demand] of Object.entries(demands)) expect(received(shop)).toBeGreaterThan(demand - 0.3);
  },
  "solve-file.mjs"(lines) {
    expect(lines.join("\n")).toMatch(/ s: \S+ by .*Status (feasible|optimal).*Variable name/s);
  },
  "several-seeds.mjs"(lines) {
    const [first, second, third, fourth, polished] = lines.map((line) => Number(line.split(": ")[1]));
    expect(polished).toBeGreaterThanOrEqual(Math.max(first, second, third, fourth));
  },
  "ported-from-cpp.mjs"(lines) {
    expect(lines.at(-1)).toBe(`Objective: ${lines.at(-2).split("obj*: ")[1]}`);
  },
};

const examples = readdirSync(new URL("../../examples", import.meta.url)).filter((name) => name.endsWith(".mjs"));

test.each(examples)("%s prints a valid answer", async (name) => {
  const { stdout, stderr } = await runNode(`examples/${name}`);
  expect(stderr).toBe("");
  checks[name](stdout.trimEnd().split("\n"));
});

test("the first program of the library's manual runs", async () => {
  const page = readFileSync(new URL("../../docs/library.md", import.meta.url), "utf8");
  const { stdout } = await runNode("--input-type=module", "--eval", /```js\n(.*?)```/s.exec(page)[1]);
  expect(stdout).toMatch(/^(optimal|feasible) 0\n/);
});
