import { expect, test } from "vitest";
import { cgroupQuota } from "../../src/node/usable-cores.js";

const quotaOf = (groups, mounts, files) =>
  cgroupQuota((path) => ({ "/proc/self/cgroup": groups, "/proc/self/mountinfo": mounts, ...files })[path] ?? "");

const VERSION_2 = "30 23 0:26 / /sys/fs/cgroup rw,nosuid shared:4 - cgroup2 cgroup2 rw,nsdelegate\n";
const version1 = (root) =>
  `35 32 0:32 ${root} /cg/cpuset rw - cgroup cgroup rw,cpuset\n33 32 0:30 ${root} /cg/cpu,cpuacct rw - cgroup cgroup rw,cpu,cpuacct\n`;
const limits = (folder, quota) => ({
  [`${folder}/cpu.cfs_quota_us`]: `${quota}\n`,
  [`${folder}/cpu.cfs_period_us`]: "100000\n",
});

test("version 2, in a container", () => {
  expect(quotaOf("0::/\n", VERSION_2, { "/sys/fs/cgroup/cpu.max": "150000 100000\n" })).toBe(1.5);
  expect(quotaOf("0::/\n", VERSION_2, { "/sys/fs/cgroup/cpu.max": "max 100000\n" })).toBe(Infinity);
});

test("version 2, where a group above is tighter", () => {
  const files = { "/sys/fs/cgroup/a/cpu.max": "200000 100000\n", "/sys/fs/cgroup/a/b/cpu.max": "400000 100000\n" };
  expect(quotaOf("0::/a/b\n", VERSION_2, files)).toBe(2);
});

test("version 1, in a container and on a host", () => {
  const groups = "3:cpuset:/\n2:cpu,cpuacct:/docker/abc\n";
  expect(quotaOf(groups, version1("/docker/abc"), limits("/cg/cpu,cpuacct", 50_000))).toBe(0.5);
  expect(quotaOf(groups, version1("/"), limits("/cg/cpu,cpuacct/docker/abc", 300_000))).toBe(3);
  expect(quotaOf(groups, version1("/"), limits("/cg/cpu,cpuacct", -1))).toBe(Infinity);
});

test("no control groups", () => {
  expect(quotaOf("", "", {})).toBe(Infinity);
});
