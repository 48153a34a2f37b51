import { expect, test } from "vitest";
import { parseAddress, withoutPasswords } from "../../src/queue/address.ts";

test.each([
  ["redis://cache", "redis://cache", { host: "cache", port: 6379, db: 0, password: "fallback", tls: undefined }],
  ["redis://ada:s%40fe@cache:7000/3", "redis://cache:7000/3", { port: 7000, db: 3, username: "ada", password: "s@fe" }],
  ["rediss://:safe@cache:7000", "rediss://cache:7000", { password: "safe", tls: { servername: "cache" } }],
  ["rediss://[::1]:7000", "rediss://[::1]:7000", { host: "::1", tls: { servername: undefined } }],
])("%s is read", (url, shown, options) => {
  expect(parseAddress(url, "fallback")).toMatchObject({ shown, options });
});

test.each([
  [undefined, "is missing"],
  ["ada:secret@cache:7000", "must begin with redis://"],
  ["redis://:secret/x@cache:7000", "must be percent-encoded"],
  ["redis://ada:7000?secret@cache", "must be percent-encoded"],
  ["redis://ada:secret", "cannot be read"],
  ["redis://:secret%@cache:7000", "not written as %25"],
  ["redis://:secret@cache:0", "port 0"],
  ["redis:///1", "needs a host"],
])("%s is refused without being repeated", (url, cause) => {
  expect(() => parseAddress(url)).toThrow(cause);
  expect(() => parseAddress(url)).not.toThrow("secret");
});

test("a password is taken out of a message, even one that holds an @", () => {
  expect(withoutPasswords('cannot read "redis://:se@cret@cache:7000"')).toBe('cannot read "redis://***@cache:7000"');
});
