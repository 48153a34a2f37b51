// The manual's programs print what it says they do, and its links lead somewhere.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { runNode } from "../api/helpers.js";

const ROOT = new URL("../../", import.meta.url);
const PAGES = ["README.md", ...readdirSync(new URL("docs", ROOT)).map((name) => `docs/${name}`)].filter((path) =>
  path.endsWith(".md"),
);

const read = (path) => readFileSync(new URL(path, ROOT), "utf8");
const blocksOf = (page, language) =>
  [...read(page).matchAll(new RegExp(`^\`\`\`${language}\n(.*?)^\`\`\``, "gms"))].map(([, code]) => code).join("");
const proseOf = (page) => read(page).replace(/^```.*?^```/gms, "");
const run = (page) => runNode("--input-type=module", "--eval", blocksOf(page, "js"));

test("the tutorial's blocks, as one program, print the output that it shows", async () => {
  expect(await run("docs/tutorial.md")).toEqual({ stdout: blocksOf("docs/tutorial.md", "text"), stderr: "" });
});

const shownPrograms = ["library", "logic", "answers"].flatMap((name) =>
  [...read(`docs/${name}.md`).matchAll(/^```js\n([^`]*(?:`[^`]+)*?)```\n\n```text\n(.*?)^```/gms)].map(
    ([, code, stdout], k) => [name, k + 1, code, stdout],
  ),
);

test.each(shownPrograms)("in %s.md, program %i prints the output that follows it", async (_, __, code, stdout) => {
  expect(await runNode("--input-type=module", "--eval", code)).toEqual({ stdout, stderr: "" });
});

test("the README's program prints what its comment says", async () => {
  expect((await run("README.md")).stdout).toBe(blocksOf("README.md", "js").split("// ").at(-1));
});

test("the README links every page", () => {
  expect(PAGES.slice(1).filter((page) => !read("README.md").includes(`](${page})`))).toEqual([]);
});

test("every link within the project leads to a file, and to a heading if it names one", () => {
  const anchorOf = (heading) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-");
  const anchorsOf = (url) => [...proseOf(url).matchAll(/^#+ (.*)/gm)].map(([, heading]) => `#${anchorOf(heading)}`);
  const isDead = (url) => !existsSync(url) || (url.hash !== "" && !anchorsOf(url).includes(url.hash));
  const dead = PAGES.flatMap((page) =>
    [
      ...proseOf(page)
        .replace(/`.*?`/g, "")
        .matchAll(/\]\((?!https?:)(.*?)\)/g),
    ]
      .filter(([, link]) => isDead(new URL(link, new URL(page, ROOT))))
      .map(([, link]) => `${page}: ${link}`),
  );
  expect(dead).toEqual([]);
});
