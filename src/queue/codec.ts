// Plain data as bytes: JSON, followed by the contents of its typed arrays. Unlike V8's own format, equal data gives
// equal bytes on every version of Node, which storing by hash needs, and reading it can only ever give data.
import { QueueError } from "./errors.js";

const ARRAYS = { Float64Array, Float32Array, Int32Array, Uint32Array, Int16Array, Uint16Array, Int8Array, Uint8Array };
const LENGTH_BYTES = 4;

/** An array always begins with a tag that says what it stands for. */
type Json = null | boolean | number | string | Json[] | { [key: string]: Json };

export function encode(data: unknown): Buffer {
  const contents: Uint8Array[] = [];
  const toJson = (value: unknown): Json => {
    if (value === null || typeof value === "string" || typeof value === "boolean") return value;
    if (value === undefined) return ["undefined"];
    if (typeof value === "number") return Number.isFinite(value) ? value : ["number", String(value)];
    if (Array.isArray(value)) return ["Array", Array.from(value, toJson)];
    if (ArrayBuffer.isView(value) && Object.hasOwn(ARRAYS, value.constructor.name)) {
      contents.push(new Uint8Array(value.buffer, value.byteOffset, value.byteLength));
      return [value.constructor.name, value.byteLength];
    }
    if (typeof value !== "object" || (value.constructor?.name ?? "Object") !== "Object") {
      throw new QueueError(`a job is data only, and cannot hold a ${(value as object).constructor.name}`);
    }
    return Object.fromEntries(Object.entries(value).map(([key, field]) => [key, toJson(field)]));
  };
  const json = Buffer.from(JSON.stringify(toJson(data)));
  const length = Buffer.alloc(LENGTH_BYTES);
  length.writeUInt32LE(json.length);
  return Buffer.concat([length, json, ...contents]);
}

/** With `SharedArrayBuffer` as the memory, threads read the typed arrays without copying them. */
export function decode(bytes: Buffer, Memory: new (bytes: number) => ArrayBufferLike = ArrayBuffer): unknown {
  const jsonEnd = LENGTH_BYTES + bytes.readUInt32LE();
  let at = jsonEnd;
  const typedArray = (tag: string, length: number): ArrayBufferView => {
    if (!Object.hasOwn(ARRAYS, tag) || !(length <= bytes.length - at)) throw new QueueError("the data is damaged");
    const memory = new Memory(length);
    at += bytes.copy(new Uint8Array(memory), 0, at, at + length);
    return new ARRAYS[tag as keyof typeof ARRAYS](memory as ArrayBuffer);
  };
  const fromJson = (json: Json): unknown => {
    if (typeof json !== "object" || json === null) return json;
    if (!Array.isArray(json)) {
      return Object.fromEntries(Object.entries(json).map(([key, field]) => [key, fromJson(field)]));
    }
    const [tag, content] = json;
    if (tag === "undefined") return undefined;
    if (tag === "number") return Number(content);
    return Array.isArray(content) ? content.map(fromJson) : typedArray(String(tag), Number(content));
  };
  return fromJson(JSON.parse(bytes.toString("utf8", LENGTH_BYTES, jsonEnd)));
}
