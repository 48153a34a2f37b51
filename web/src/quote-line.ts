const MOST_CHARACTERS = 200;

/** The start of one line of a file, plain or gzipped, to show beside an error. Empty when it cannot be had. */
export async function quoteLine(file: Blob, line: number): Promise<string> {
  let quoted = "";
  try {
    const [first, second] = new Uint8Array(await file.slice(0, 2).arrayBuffer());
    const isGzip = first === 0x1f && second === 0x8b;
    const bytes = isGzip ? file.stream().pipeThrough(new DecompressionStream("gzip")) : file.stream();
    const reader = bytes.pipeThrough(new TextDecoderStream()).getReader();
    let current = 1;
    while (current <= line && quoted.length <= MOST_CHARACTERS) {
      const { value } = await reader.read();
      if (value === undefined) break;
      const pieces = value.split("\n");
      quoted += pieces[line - current] ?? "";
      current += pieces.length - 1;
    }
    await reader.cancel();
  } catch {
    // The error is still shown, with its line number.
  }
  return quoted.length > MOST_CHARACTERS ? `${quoted.slice(0, MOST_CHARACTERS)}…` : quoted.trimEnd();
}
