// Chromium and a static server on loopback, for the browser tests and bench/browser.mjs.
import { createReadStream, existsSync, statSync } from "node:fs";
import { createServer } from "node:http";
import { delimiter, extname, join, normalize } from "node:path";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));

const CONTENT_TYPES = {
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript",
  ".css": "text/css",
  ".svg": "image/svg+xml",
  ".wasm": "application/wasm",
};
const ISOLATION = { "Cross-Origin-Opener-Policy": "same-origin", "Cross-Origin-Embedder-Policy": "require-corp" };

export function launchChromium() {
  const onPath = (process.env.PATH ?? "")
    .split(delimiter)
    .flatMap((folder) => ["chromium", "chromium-browser", "google-chrome"].map((name) => join(folder, name)));
  const executablePath = process.env.CHROMIUM || onPath.find((path) => existsSync(path));
  if (!executablePath) throw new Error("Chromium was not found: put it on PATH or set CHROMIUM to its path");
  const args = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"];
  return chromium.launch({ executablePath, args });
}

/**
 * Serves `folder` under a sub-path, as a static host might. `files` maps further names to paths, `missing` matches
 * names to answer with 404, and `requests` lists the names asked for, by pages and workers alike.
 */
export async function serve(folder, { isolated = false, files = {}, missing } = {}) {
  const prefix = "/some/folder/";
  const requests = [];
  const server = createServer((request, response) => {
    const { pathname } = new URL(request.url, "http://127.0.0.1");
    const name = pathname.slice(prefix.length) || "index.html";
    const path = files[name] ?? join(folder, normalize(`/${name}`));
    const stats = statSync(path, { throwIfNoEntry: false });
    requests.push(name);
    if (!pathname.startsWith(prefix) || !stats?.isFile() || missing?.test(name)) return response.writeHead(404).end();
    const type = CONTENT_TYPES[extname(path)] ?? "application/octet-stream";
    response.writeHead(200, { "Content-Type": type, "Content-Length": stats.size, ...(isolated && ISOLATION) });
    createReadStream(path).pipe(response);
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  return {
    url: `http://127.0.0.1:${server.address().port}${prefix}`,
    requests,
    close() {
      server.closeAllConnections();
      server.close();
    },
  };
}

/** Runs `use(page, site)` in a fresh profile, fails on any uncaught error in the page, and closes the site. */
export async function visit(browser, site, use, contextOptions = {}) {
  let context;
  try {
    context = await browser.newContext(contextOptions);
    const page = await context.newPage();
    const errors = [];
    page.on("pageerror", (error) => errors.push(error));
    await page.goto(site.url);
    const answer = await use(page, site);
    if (errors.length > 0) throw errors[0];
    return answer;
  } finally {
    await Promise.all([context?.close(), site.close?.()]);
  }
}
