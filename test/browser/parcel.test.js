import { expect, test } from "vitest";
import { Parcel } from "../../src/browser/parcel.js";

test("a large array is copied in several slices and transferred, and the original is left whole", () => {
  const whole = Float64Array.from({ length: 600_000 }, (_, at) => at + 0.5);
  const part = whole.subarray(3);
  const parcel = new Parcel({ kind: "start", setup: { part } });
  expect(parcel.fill()).toBe(false);
  while (!parcel.fill());
  const { setup } = structuredClone(parcel.message, { transfer: parcel.transfer });
  expect(parcel.transfer.map((buffer) => buffer.byteLength)).toEqual([0]);
  expect(setup.part).toBeInstanceOf(Float64Array);
  expect(setup.part.length).toBe(599_997);
  expect(setup.part.every((value, at) => value === part[at])).toBe(true);
});

test("shared and small arrays go as they are, at once", () => {
  const message = { shared: new Int32Array(new SharedArrayBuffer(1 << 22)), small: new Uint8Array(9) };
  const parcel = new Parcel(message);
  expect(parcel.fill()).toBe(true);
  expect(parcel.message.shared).toBe(message.shared);
  expect(parcel.message.small).toBe(message.small);
});
