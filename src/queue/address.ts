// Reads a Redis URL. No message repeats the URL, since a mistyped one may hold its password anywhere.
import { OptionError } from "../model/errors.js";

export interface Address {
  /** Fit to print. */
  readonly shown: string;
  readonly options: { host: string; port: number; db: number; username?: string; password?: string; tls?: object };
}

const STANDARD_PORT = 6379;

function malformed(cause: string): OptionError {
  return new OptionError(`the Redis URL ${cause}; write it as redis://[user:password@]host[:port][/database]`);
}

function decoded(part: string): string | undefined {
  try {
    return decodeURIComponent(part) || undefined;
  } catch {
    throw malformed('has a "%" in its user or password that is not written as %25');
  }
}

/** The host must be given: a job never goes to a server that was only guessed. */
export function parseAddress(text: unknown, password: unknown): Address {
  if (password !== undefined && typeof password !== "string") throw new OptionError("password must be a string");
  if (typeof text !== "string" || text === "") throw malformed("is missing");
  if (!/^rediss?:\/\//i.test(text)) throw malformed("must begin with redis:// or rediss://");
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (!url || url.search || url.hash || !/^\/?\d*$/.test(url.pathname)) {
    throw malformed('cannot be read (a "/", "?" or "#" in a password must be percent-encoded)');
  }
  if (!url.hostname) throw malformed("needs a host");
  if (url.port === "0") throw malformed("cannot have port 0");
  const host = url.hostname.replace(/^\[|\]$/g, "");
  const isNamed = /[a-z]/i.test(host) && !host.includes(":");
  return {
    shown: `${url.protocol}//${url.host}${url.pathname}`,
    options: {
      host,
      port: Number(url.port || STANDARD_PORT),
      db: Number(url.pathname.slice(1)),
      username: decoded(url.username),
      password: decoded(url.password) ?? password,
      tls: url.protocol === "rediss:" ? { servername: isNamed ? host : undefined } : undefined,
    },
  };
}

/** For text that may quote a URL which was typed in the wrong place. */
export function withoutPasswords(text: string): string {
  return text.replace(/(rediss?:\/\/).*@/gi, "$1***@");
}
