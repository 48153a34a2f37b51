// An app made from the packed tarball, bundled by each tool as docs/browser.md says.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { builtinModules, createRequire } from "node:module";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { gzipSync } from "node:zlib";
import * as esbuild from "esbuild";
import * as currentVite from "vite";
import { ROOT, serve, visit } from "./harness.mjs";
import { assertAutoWorks, checkLibrary } from "./library-checks.mjs";
import { KNAPSACK } from "./models.mjs";

const NODE_IMPORT = new RegExp(
  `["'\`]node:|browser-external|(?:require|import|from)\\s*\\(?["'\`](?:${builtinModules.join("|")})["'\`]`,
);

const npm = (cwd, ...args) => execFileSync("npm", [...args, "--loglevel=error"], { cwd, encoding: "utf8" });

function installApp(scratch) {
  const app = join(scratch, "app");
  cpSync(join(ROOT, "test/browser/app"), app, { recursive: true });
  writeFileSync(join(app, "package.json"), '{ "private": true, "type": "module" }');
  const tarball = npm(ROOT, "pack", "--ignore-scripts", "--pack-destination", scratch).trim().split("\n").at(-1);
  const packages = [join(scratch, tarball), "webpack@5", "vite@7"];
  npm(app, "install", "--prefer-offline", "--ignore-scripts", "--no-audit", "--no-fund", ...packages);
  return app;
}

/** Runs Vite with no configuration file, and fails if it has anything to warn about. */
async function withVite(vite, app, use) {
  const complaints = [];
  // Vite also remarks on its own speed when the machine is busy, and on the size of a page that calls solveSync.
  const complain = (message) => /PLUGIN_TIMINGS|chunks are larger than/.test(message) || complaints.push(message);
  const customLogger = { ...vite.createLogger("silent"), warn: complain, warnOnce: complain, error: complain };
  await use({ root: app, configFile: false, logLevel: "warn", customLogger });
  assert.deepEqual(complaints, []);
}

function inViteDev(vite, browser, app, extra = {}) {
  return withVite(vite, app, async (config) => {
    const server = await vite.createServer({ ...config, ...extra, server: { host: "127.0.0.1", port: 0 } });
    await server.listen();
    await visit(browser, { url: server.resolvedUrls.local[0], close: () => server.close() }, assertAutoWorks);
  });
}

function scriptsIn(folder) {
  const names = readdirSync(folder, { recursive: true }).filter((name) => name.endsWith(".js"));
  assert.ok(names.length >= 3, `expected the entry and its workers in ${folder}`);
  return names.map((name) => ({ name, text: readFileSync(join(folder, name), "utf8") }));
}

function assertNoNodeBuiltIn(folder) {
  for (const { name, text } of scriptsIn(folder)) assert.equal(text.match(NODE_IMPORT)?.[0], undefined, name);
}

function assertSmall(scripts, mostKilobytes) {
  for (const { name, text } of scripts) assert.ok(!text.includes("Highs_run"), `${name} holds HiGHS`);
  const size = scripts.reduce((total, { text }) => total + gzipSync(text).length, 0);
  assert.ok(size < 1000 * mostKilobytes, `${size} bytes`);
  return `${(size / 1000).toFixed(1)} kB`;
}

export async function checkBundlers(check, browser, scratch) {
  const app = installApp(scratch);
  const shipped = join(app, "node_modules/local-mip/dist/browser");
  const requireInApp = createRequire(join(app, "main.js"));
  const outputOf = (tool) => {
    mkdirSync(join(scratch, tool));
    cpSync(join(app, "index.html"), join(scratch, tool, "index.html"));
    return join(scratch, tool);
  };
  const tryOut = async (folder) => visit(browser, await serve(folder), assertAutoWorks);
  // The test server puts the site in a folder, which is all that `base` is for.
  const viteBuild = (vite, outDir, root = app) =>
    withVite(vite, root, (config) => vite.build({ ...config, base: "./", build: { outDir, emptyOutDir: true } }));

  await check("size: the package is under 400 kB gzipped without HiGHS", () =>
    assertSmall(
      scriptsIn(shipped).filter(({ name }) => !name.includes("lp-worker")),
      400,
    ),
  );
  await check("size: a Vite app that solves a small model downloads under 150 kB gzipped", async () => {
    const [root, folder] = [join(app, "small"), outputOf("small")];
    cpSync(join(app, "index.html"), join(root, "index.html"));
    writeFileSync(join(root, "main.js"), 'import { Model, solve } from "local-mip"; window.used = { Model, solve };');
    await viteBuild(currentVite, folder, root);
    return visit(browser, await serve(folder), async (page, site) => {
      await page.evaluate(
        (text) => used.solve(used.Model.parse(text), { engine: "local", stepLimit: 9 }).then(() => {}),
        KNAPSACK,
      );
      return assertSmall(
        scriptsIn(folder).filter(({ name }) => site.requests.includes(name)),
        150,
      );
    });
  });
  await check("Vite dev server", () => inViteDev(currentVite, browser, app));
  const built = outputOf("vite");
  await viteBuild(currentVite, built);
  await check("no Node built-in is in the package or the bundle", () => [shipped, built].forEach(assertNoNodeBuiltIn));
  await checkLibrary(check, async (options, use) => visit(browser, await serve(built, options), use), scratch);

  await check("Vite 7: a build as it is, and the dev server with optimizeDeps.exclude", async () => {
    const olderVite = await import(pathToFileURL(requireInApp.resolve("vite")));
    const folder = outputOf("vite7");
    await viteBuild(olderVite, folder);
    await tryOut(folder);
    await inViteDev(olderVite, browser, app, { optimizeDeps: { exclude: ["local-mip"] } });
  });
  await check("webpack 5", async () => {
    const path = outputOf("webpack");
    // Minifying is off only because it would take a large part of this suite's time.
    const config = {
      mode: "production",
      context: app,
      entry: "./main.js",
      output: { path },
      optimization: { minimize: false },
    };
    const { errors, warnings } = (await promisify(requireInApp("webpack"))(config)).toJson();
    const isAboutSize = ({ message }) => /(asset|entrypoint) size limit|performance recommendations/.test(message);
    assert.deepEqual([...errors, ...warnings.filter((warning) => !isAboutSize(warning))], []);
    await tryOut(path);
  });
  await check("esbuild, with the workers and the wasm copied beside the bundle", async () => {
    const outdir = outputOf("esbuild");
    const { warnings } = await esbuild.build({
      entryPoints: [join(app, "main.js")],
      bundle: true,
      format: "esm",
      outdir,
    });
    assert.deepEqual(warnings, []);
    cpSync(shipped, outdir, { recursive: true, filter: (path) => !path.endsWith("index.js") });
    await tryOut(outdir);
  });
}
