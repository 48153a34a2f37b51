/** Base of every error that local-mip throws on purpose. Its message is fit to show to a user as it is. */
export class LocalMipError extends Error {
  constructor(message: string, options?: { cause?: unknown }) {
    super(message, options);
    this.name = "LocalMipError";
  }
}

/** A model built from code is not valid: NaN, crossed bounds, a duplicate name, another model's variable. */
export class ModelError extends LocalMipError {
  override name = "ModelError";
}

/** An option or a warm start is unknown, of the wrong type or out of range. */
export class OptionError extends LocalMipError {
  override name = "OptionError";
}

/** A file is malformed or uses something unsupported. The message reads `file:line: cause`. */
export class ParseError extends LocalMipError {
  override name = "ParseError";

  constructor(
    readonly file: string,
    /** Counted from 1; undefined when the fault belongs to the file as a whole. */
    readonly line: number | undefined,
    readonly reason: string,
  ) {
    super(line === undefined ? `${file}: ${reason}` : `${file}:${line}: ${reason}`);
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
