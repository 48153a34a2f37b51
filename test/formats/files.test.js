import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { afterAll, expect, test, vi } from "vitest";
import { parseModel, readModelStream } from "../../src/formats/read-model.ts";
import { readModelFile } from "../../src/node/read-model.ts";
import { formBytes, formUrl, plain } from "./support.js";

// Limits that a test can reach without gigabytes.
vi.mock("../../src/formats/limits.ts", async (original) => ({
  ...(await original()),
  MAX_LINE_BYTES: 2 ** 20,
  MAX_IDLE_BYTES: 2 ** 20,
  MAX_TEXT_BYTES: 2 ** 22,
  MAX_NONZEROS: 300_000,
}));

const folder = mkdtempSync(join(tmpdir(), "local-mip-files-"));
afterAll(() => rmSync(folder, { recursive: true }));

const FILE = "mps-objsense-next-line.mps";
const bytes = formBytes(FILE);
const zipped = gzipSync(bytes);

function saved(name, content) {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

test.each([
  ["a path", () => fileURLToPath(formUrl(FILE))],
  ["a URL", () => formUrl(FILE)],
  ["bytes", () => bytes],
  ["a gzipped Blob", () => new Blob([zipped])],
  ["gzip with no extension", () => saved("packed", zipped)],
  ["plain text called .gz", () => saved("plain.lp.gz", bytes)],
  ["gzip in two members", () => Buffer.concat([gzipSync(bytes.subarray(0, 99)), gzipSync(bytes.subarray(99))])],
])("reads %s", async (_, source) => {
  expect(plain(await readModelFile(source()))).toEqual(plain(parseModel(bytes)));
});

test("progress counts the stored bytes up to the file's size", async () => {
  const onProgress = vi.fn();
  await readModelFile(saved("progress.gz", zipped), { onProgress });
  expect(onProgress).toHaveBeenLastCalledWith(zipped.length, zipped.length);
});

test.each([
  ["a missing file", () => join(folder, "none.mps"), /none\.mps: no such file/],
  ["a folder", () => folder, /is a folder/],
  ["a truncated gzip", () => zipped.subarray(0, 60), /truncated/],
  ["a gzip cut inside its checksum", () => zipped.subarray(0, -6), /truncated/],
  ["a damaged gzip", () => zipped.with(-6, zipped.at(-6) ^ 1), /damaged/],
  ["a fault inside a gzip", () => saved("bad.gz", gzipSync("ROWS\n X r\n")), /bad\.gz:2: /],
  ["bzip2", () => Buffer.from("BZh91AY&SY"), /\.bz2/],
  ["xz", () => Buffer.from("fd377a585a00", "hex"), /\.xz/],
  ["zip", () => Buffer.from("PK\x03\x04"), /\.zip/],
])("names the cause for %s", async (_, source, message) => {
  await expect(readModelFile(source())).rejects.toMatchObject({
    name: "ParseError",
    message: expect.stringMatching(message),
  });
});

test("the synchronous reader points gzip to readModel", () => {
  expect(() => parseModel(zipped)).toThrow(/gzip.*readModel/);
});

test.each([
  ["ROWS\n", "x", /:2: the line is over the limit of 1 MiB/],
  ["", "\n", /blank lines and comments go on past the limit/],
  ["min\n", "\\ note\n", /blank lines and comments go on past the limit/],
  ["min\nend\n", "some more words after the end\n", /go on past the limit/],
  ["min\n", " + 1 x\n", /the text is over the limit of 4 MiB/],
  ["min\nst\n", " + x\n", /over the limit of 300000 nonzeros/],
  ["", "\0", /binary/],
])("%j followed by %j without end is refused", async (opening, unit, message) => {
  async function* endless() {
    yield Buffer.from(opening);
    for (;;) yield Buffer.from(unit.repeat(10_000));
  }
  await expect(readModelStream(endless())).rejects.toThrow(message);
});
