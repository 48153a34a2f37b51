// Tests in real Chromium: `npm run test:browser [-- PATTERN]`, where the pattern picks checks by name.
import { execFileSync } from "node:child_process";
import { mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { checkBundlers } from "./bundler-checks.mjs";
import { launchChromium, ROOT } from "./harness.mjs";
import { checkPages } from "./page-checks.mjs";

const wanted = new RegExp(process.argv[2] ?? "");
let passed = 0;
let failed = 0;

function fail(name, error) {
  failed++;
  console.log(`FAIL ${name}\n${String(error?.stack ?? error).replace(/^/gm, "     ")}`);
}

async function check(name, body) {
  if (!wanted.test(name)) return;
  const began = performance.now();
  try {
    const note = await body();
    passed++;
    console.log(`ok   ${name} (${typeof note === "string" ? note : `${Math.round(performance.now() - began)} ms`})`);
  } catch (error) {
    fail(name, error);
  }
}

const scratch = realpathSync(mkdtempSync(join(tmpdir(), "local-mip-browser-")));
let browser;
try {
  execFileSync("npm", ["run", "--silent", "build"], { cwd: ROOT, stdio: "inherit" });
  browser = await launchChromium();
  for (const group of [checkBundlers, checkPages]) {
    await group(check, browser, scratch).catch((error) => fail(`setting up ${group.name}`, error));
  }
} catch (error) {
  fail("setting up", error);
} finally {
  await browser?.close();
  rmSync(scratch, { recursive: true, force: true });
}
console.log(`${passed} passed, ${failed} failed`);
process.exitCode = failed > 0 || passed === 0 ? 1 : 0;
