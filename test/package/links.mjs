// Finds the links in a package's Markdown that lead nowhere once it is installed. Links to other sites are not followed.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join, relative, resolve, sep } from "node:path";

const FENCED_CODE = /^( *)(`{3,})[\s\S]*?^\1\2/gm;
const TARGETS = [/\]\(\s*<?([^)\s>]+)/g, /^\[[^\]]+\]:\s*(\S+)/gm, /<(?:a|img)\s[^>]*?(?:href|src)="([^"]+)"/g];

const proseOf = (path) => readFileSync(path, "utf8").replace(FENCED_CODE, "");

/** As GitHub and npm make them from headings. */
function anchorsOf(path) {
  const anchors = new Set();
  for (const [, heading] of proseOf(path).matchAll(/^#+ (.*)$/gm)) {
    const words = heading.replace(/\[(.*?)\]\(.*?\)/g, "$1").toLowerCase();
    const slug = words.replace(/[^\p{L}\p{N} _-]/gu, "").replaceAll(" ", "-");
    let anchor = slug;
    for (let k = 1; anchors.has(anchor); k++) anchor = `${slug}-${k}`;
    anchors.add(anchor);
  }
  return anchors;
}

function isAlive(folder, page, link) {
  if (/^[a-z][a-z+]*:/i.test(link)) return true;
  const [file, anchor] = link.split("#").map(decodeURIComponent);
  const target = file ? resolve(dirname(page), file) : page;
  if (relative(folder, target).startsWith("..") || !existsSync(target)) return false;
  return !anchor || !target.endsWith(".md") || anchorsOf(target).has(anchor);
}

/** Each link is given as "page: target". */
export function linksIn(folder) {
  const names = readdirSync(folder, { recursive: true });
  const links = { alive: [], dead: [] };
  for (const name of names.filter((name) => name.endsWith(".md") && !name.split(sep).includes("node_modules"))) {
    const page = join(folder, name);
    const prose = proseOf(page).replace(/`[^`\n]*`/g, "");
    for (const [, link] of TARGETS.flatMap((pattern) => [...prose.matchAll(pattern)])) {
      links[isAlive(folder, page, link) ? "alive" : "dead"].push(`${name}: ${link}`);
    }
  }
  return links;
}
