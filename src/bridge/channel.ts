// The pipe to Python. After Python's opening request the two sides take turns: we send a message and block until
// its reply, so a callback can wait for Python in the middle of a search step.
//
// A frame, in the machine's byte order: two uint32 (the bytes of the header, the count of numbers), a JSON header,
// then float64 numbers that hold each array as its length followed by its values.
import { readSync, writeSync } from "node:fs";

export interface Message<Header> {
  readonly header: Header;
  readonly arrays: readonly Float64Array[];
}

/** What `send` takes. */
export interface Reply {
  readonly header: object;
  readonly arrays: readonly ArrayLike<number>[];
}

const STDIN = 0;
const STDOUT = 1;
const SIZES_BYTES = 8;
const pause = new Int32Array(new SharedArrayBuffer(4));

/** Takes standard output for the frames. Whatever is printed from now on, in workers too, goes to standard error. */
export function openChannel(): void {
  Object.defineProperty(process, "stdout", { get: () => process.stderr });
  writeAll(Buffer.from("local-mip bridge\n"));
}

export function send(header: object, arrays: readonly ArrayLike<number>[] = []): void {
  const text = JSON.stringify(header);
  const textBytes = Buffer.byteLength(text);
  const numbers = new Float64Array(arrays.reduce((count, values) => count + 1 + values.length, 0));
  let end = 0;
  for (const values of arrays) {
    numbers[end] = values.length;
    numbers.set(values, end + 1);
    end += 1 + values.length;
  }
  const frame = Buffer.allocUnsafe(SIZES_BYTES + textBytes + numbers.byteLength);
  frame.set(new Uint8Array(Uint32Array.of(textBytes, numbers.length).buffer));
  frame.write(text, SIZES_BYTES);
  frame.set(new Uint8Array(numbers.buffer), SIZES_BYTES + textBytes);
  writeAll(frame);
}

export function receive<Header>(): Message<Header> {
  const [textBytes, count] = fill(new Uint32Array(2));
  const header: Header = JSON.parse(fill(Buffer.allocUnsafe(textBytes)).toString());
  const numbers = fill(new Float64Array(count));
  const arrays: Float64Array[] = [];
  for (let at = 0; at < count; at += 1 + numbers[at]) arrays.push(numbers.subarray(at + 1, at + 1 + numbers[at]));
  return { header, arrays };
}

function writeAll(bytes: Uint8Array): void {
  for (let done = 0; done < bytes.length; ) done += transfer(() => writeSync(STDOUT, bytes, done));
}

function fill<View extends NodeJS.ArrayBufferView>(view: View): View {
  for (let done = 0; done < view.byteLength; ) {
    done += transfer(() => readSync(STDIN, view, done, view.byteLength - done, null));
  }
  return view;
}

/** The bytes moved, at least one. A closed pipe means that Python is gone. */
function transfer(move: () => number): number {
  for (;;) {
    try {
      return move() || vanish();
    } catch (error) {
      // A script preloaded through NODE_OPTIONS can leave the pipe non-blocking.
      if ((error as NodeJS.ErrnoException).code !== "EAGAIN") vanish();
      Atomics.wait(pause, 0, 0, 0.1);
    }
  }
}

/** Ends at once: `process.exit` would first wait for every worker to stop. */
function vanish(): never {
  process.kill(process.pid, "SIGKILL");
  process.exit(1);
}
