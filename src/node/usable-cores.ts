// The cores that this process may really use. Node 20 counts those that it may run on, but not a container's quota.
import { readFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { posix } from "node:path";

type Read = (path: string) => string;

function readOrEmpty(path: string): string {
  try {
    return readFileSync(path, "utf8");
  } catch {
    return "";
  }
}

/** Infinity where there is no quota: version 2 then says "max", and version 1 says -1. */
function quotaIn(folder: string, isVersion2: boolean, read: Read): number {
  const [quota, period] = isVersion2
    ? read(`${folder}/cpu.max`).split(" ")
    : [read(`${folder}/cpu.cfs_quota_us`), read(`${folder}/cpu.cfs_period_us`)];
  const cores = Number(quota) / Number(period);
  return cores > 0 ? cores : Infinity;
}

/** The tightest CPU quota, in cores, of this process's control groups and those above them. */
export function cgroupQuota(read: Read = readOrEmpty): number {
  const groups = [...read("/proc/self/cgroup").matchAll(/^\d+:([^:]*):(.*)$/gm)];
  const mounts = read("/proc/self/mountinfo").matchAll(/^\S+ \S+ \S+ (\S+) (\S+) .* - (cgroup2?) \S+ (\S+)$/gm);
  const hasCpu = (controllers: string): boolean => controllers.split(",").includes("cpu");
  let least = Infinity;
  for (const [, root, mountPoint, type, options] of mounts) {
    const isVersion2 = type === "cgroup2";
    const group = groups.find(([, controllers]) => (isVersion2 ? controllers === "" : hasCpu(controllers)));
    if (!group || !(isVersion2 || hasCpu(options))) continue;
    // A container has its own group mounted as the root.
    const names = posix.relative(root, group[2]).split("/");
    const below = names[0] === ".." || names[0] === "" ? [] : names;
    for (let depth = 0; depth <= below.length; depth++) {
      least = Math.min(least, quotaIn([mountPoint, ...below.slice(0, depth)].join("/"), isVersion2, read));
    }
  }
  return least;
}

/** A quota is rounded to the nearest core: a worker too many has the whole process throttled, its event loop too. */
export function usableCores(): number {
  const quota = process.platform === "linux" ? cgroupQuota() : Infinity;
  return Math.max(1, Math.min(availableParallelism(), Math.round(quota)));
}
