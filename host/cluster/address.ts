import { InputError, messageOf } from "../../runtime/block/problems.ts";

export const PASSWORD_VARIABLE = "CHIRPFLOW_REDIS_PASSWORD";

export interface Address {
  /** The URL without its user and password: the only form that may be printed. */
  shown: string;
  host: string;
  port: number;
  db: number;
  tls: boolean;
  username?: string;
  password?: string;
}

/** No error quotes the text, since there is no telling which part of a malformed URL is its password. */
export function parseAddress(text: string, environment = process.env): Address {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (!url || !/^rediss?:$/.test(url.protocol) || !url.hostname || !/^(\/\d{0,9})?$/.test(url.pathname)) malformed();
  if (/[?#]/.test(text)) malformed();
  const username = decoded(url.username);
  const password = decoded(url.password) ?? (environment[PASSWORD_VARIABLE] || undefined);
  if (username && !password) {
    throw new InputError(
      "the URL of --queue has a user name but no password",
      `after redis:// write USER:PASSWORD@HOST, or :PASSWORD@HOST for no user, or set ${PASSWORD_VARIABLE}`,
    );
  }
  const db = Number(url.pathname.slice(1));
  return {
    shown: `${url.protocol}//${url.host}${db ? `/${db}` : ""}`,
    host: url.hostname.replace(/^\[(.*)\]$/, "$1"),
    port: Number(url.port || 6379),
    db,
    tls: url.protocol === "rediss:",
    username,
    password,
  };
}

function decoded(part: string): string | undefined {
  try {
    return decodeURIComponent(part) || undefined;
  } catch {
    malformed();
  }
}

/** The URL's form is shown in two parts, because terminal output masks anything between a scheme and an @. */
function malformed(): never {
  throw new InputError(
    "the URL of --queue must be redis:// (rediss:// for TLS) and then [[USER]:PASSWORD@]HOST[:PORT][/DATABASE]",
    `percent-encode any of / ? # % in the password, or give it in ${PASSWORD_VARIABLE} instead`,
  );
}

/** A library's error as text that is safe to print. The error itself may hold the command that sent the password. */
export function causeOf(error: unknown, { password }: Address): string {
  const first = error instanceof AggregateError ? error.errors[0] : error;
  // Redis quotes an unknown command's arguments, cut short, so that a search for the whole password would miss it.
  const text = messageOf(first).replace(/,? with args beginning with.*/s, "");
  return password ? text.replaceAll(password, "***").replaceAll(encodeURIComponent(password), "***") : text;
}

export function workerCommand({ shown, username, password }: Address): string {
  const url = username ? shown.replace("//", "//USER@") : shown;
  return `${password ? `${PASSWORD_VARIABLE}=… ` : ""}chirpflow worker --queue ${url}`;
}
