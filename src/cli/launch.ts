#!/usr/bin/env node
// This file runs as dist/cli.js, and main.ts as dist/command.cjs.
import { fileURLToPath } from "node:url";
import { cacheFor } from "../node/code-cache.js";
import { runCached } from "../node/run-cached.js";

const path = fileURLToPath(new URL("./command.cjs", import.meta.url));
runCached(path, cacheFor(path));
