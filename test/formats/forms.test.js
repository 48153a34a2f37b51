import loadHighs from "highs";
import { describe, expect, test } from "vitest";
import { parseModel, readModelStream } from "../../src/formats/read-model.ts";
import { FORMS, formBytes, LOGIC_FORMS, optimum, plain, read, VALID_FORMS } from "./support.js";

const highs = await loadHighs();

test.each(VALID_FORMS)("$file has the expected optimum", ({ file, outcome, value }) => {
  const result = optimum(highs, parseModel(formBytes(file)));
  expect(result.outcome).toBe(outcome);
  if (outcome === "objective") expect(result.objective).toBeCloseTo(value, 6);
});

test.each(FORMS.filter(({ outcome }) => outcome === "refuse"))("$file is refused at line $value", ({ file, value }) => {
  const text = formBytes(file).toString();
  for (const lineEnd of ["\n", "\r\n", "\r"]) {
    expect(() => parseModel(text.replaceAll("\n", lineEnd), { fileName: file })).toThrow(`${file}:${value}: `);
  }
});

describe("every form reads the same", () => {
  const forms = [...VALID_FORMS, ...LOGIC_FORMS];
  const utf16 = (text) => Buffer.from(text, "utf16le");
  test.each([
    ["with a byte-order mark", (text) => `\ufeff${text}`],
    ["as UTF-16", (text) => utf16(`\ufeff${text}`)],
    ["as big-endian UTF-16", (text) => utf16(`\ufeff${text}`).swap16()],
    ["as UTF-16 with no mark", utf16],
    ["with CRLF", (text) => text.replaceAll("\n", "\r\n")],
    ["with CR", (text) => text.replaceAll("\n", "\r")],
    ["with blank lines and trailing blanks", (text) => `\n \n${text.replaceAll("\n", " \t\n\n")}`],
    ["with no final newline", (text) => text.trimEnd()],
    ["with a final Ctrl-Z", (text) => `${text}\x1a`],
    ["indented as a whole", (text) => (text.includes("NET COST") ? text : text.replace(/^/gm, "  "))],
  ])("%s", (_, change) => {
    for (const { file } of forms) {
      const text = formBytes(file)
        .toString()
        .replace(/^\ufeff|\r/g, "");
      expect(plain(parseModel(change(text))), file).toEqual(plain(parseModel(text)));
    }
  });

  test("under the other format's extension", () => {
    for (const { file } of forms) {
      const fileName = file.endsWith(".lp") ? "model.MPS" : "model.lp";
      expect(plain(parseModel(formBytes(file), { fileName }))).toEqual(plain(parseModel(formBytes(file))));
    }
  });

  test.each([1, 7])("in chunks of %i bytes, warnings and their lines included", async (size) => {
    for (const { file } of forms) {
      const text = formBytes(file).toString().replace(/\r?\n/g, "\r\n");
      const bytes = size === 1 ? Buffer.from(text) : utf16(text);
      const chunks = async function* () {
        for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
      };
      const warnings = [];
      const model = await readModelStream(chunks(), { onWarning: (warning) => warnings.push(warning) });
      expect({ ...plain(model), warnings }, file).toEqual(read(text));
    }
  });
});

test.each([
  ["mps-pulp-sense-comment.mps", 1],
  ["mps-objective-rhs-minimise.mps", 12],
  ["mps-extra-free-rows.mps", 5],
  ["mps-negative-upper-no-lower.mps", 10],
  ["mps-marker-no-bounds.mps", 6],
  ["mps-bounds-restated.mps", 15],
  ["mps-duplicate-entries.mps", 8],
  ["mps-column-split-in-two-runs.mps", 9],
  ["mps-column-only-in-bounds.mps", 15],
  ["lp-left-side-constant.lp", 4],
  ["lp-binary-keeps-tighter-bounds.lp", 9],
  ["lp-negative-upper-bound.lp", 6],
  ["lp-no-constraints-no-end.lp", 7],
])("%s warns once, at line %i", (file, line) => {
  expect(read(formBytes(file)).warnings).toEqual([expect.stringMatching(`^model:${line}: `)]);
});
