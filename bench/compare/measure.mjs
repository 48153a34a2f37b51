// Runs one solver process and reads what it can from outside: its log, its time and its memory.
import { spawn } from "node:child_process";
import { readFileSync } from "node:fs";
import { createInterface } from "node:readline";

const MEMORY_POLL_MILLISECONDS = 25;

/** A field of /proc/PID/status; undefined on systems without it, or once the process has gone. */
export function processStatus(pid, field) {
  try {
    const found = new RegExp(`^${field}:\\s*(\\d+)`, "m").exec(readFileSync(`/proc/${pid}/status`, "latin1"));
    return found ? Number(found[1]) : undefined;
  } catch {
    return undefined;
  }
}

function readLogLine(line, log) {
  const [, seconds, objective, technique] = /^c \[\s*([\d.]+)\](?: obj\*: (\S+)(?: +\(([^,)]+))?)?/.exec(line) ?? [];
  if (seconds) log.searchSeconds = Number(seconds);
  if (Number.isFinite(Number(objective))) log.trace.push([Number(seconds), Number(objective), technique]);
  const [, steps] = /^c steps (\d+)/.exec(line) ?? [];
  if (steps) log.steps = Number(steps);
  const [, readSeconds] = /^c read(?: in|ing .*takes) ([\d.]+) s/.exec(line) ?? [];
  if (readSeconds) log.readSeconds = Number(readSeconds);
}

export function measure([command, ...args], killAfterSeconds, killAboveMegabytes, environment = {}) {
  return new Promise((resolve, reject) => {
    const began = performance.now();
    const env = { ...process.env, ...environment };
    // Its own process group, so that the kill also reaches a solver behind a wrapper script.
    const child = spawn(command, args, {
      env,
      stdio: ["ignore", "pipe", "pipe"],
      detached: process.platform !== "win32",
    });
    const log = { trace: [] };
    let complaint = "";
    let killedFor;
    const kill = (reason) => {
      killedFor ??= reason;
      try {
        process.kill(-child.pid, "SIGKILL");
      } catch {
        child.kill("SIGKILL");
      }
    };
    const deadline = setTimeout(kill, 1000 * killAfterSeconds, "time");
    const poll = setInterval(() => {
      const kilobytes = processStatus(child.pid, "VmHWM");
      if (kilobytes) log.peakMegabytes = (kilobytes * 1024) / 1e6;
      if (log.peakMegabytes > killAboveMegabytes) kill("memory");
    }, MEMORY_POLL_MILLISECONDS);
    process.on("exit", kill);
    createInterface({ input: child.stdout }).on("line", (line) => readLogLine(line, log));
    createInterface({ input: child.stderr }).on("line", (line) => {
      complaint ||= line.slice(0, 200);
    });
    child.on("error", reject).on("close", (code, signal) => {
      clearTimeout(deadline);
      clearInterval(poll);
      process.off("exit", kill);
      const note = killedFor
        ? `killed for ${killedFor}`
        : code === 0
          ? complaint
          : `exit ${signal ?? code} ${complaint}`.trim();
      resolve({ ...log, seconds: (performance.now() - began) / 1000, note });
    });
  });
}
