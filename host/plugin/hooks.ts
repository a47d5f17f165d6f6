// Node's module hooks for users' code. Earlier releases of Node run them on a thread of its own, where `next` gives a
// promise. So each is a module of its own, kept as text.

/** Runs before tsx, which would load a second copy of the library into its namespace. */
export const LIBRARY_HOOKS = `
let settings;

export function initialize(data) {
  settings = data;
}

export function resolve(specifier, context, next) {
  const { mark, library } = settings;
  const isOurs = context.parentURL?.includes(mark) && Object.hasOwn(library, specifier);
  return isOurs ? { url: library[specifier], format: "module", shortCircuit: true } : next(specifier, context);
}
`;

/** Runs after tsx, and so sees the plain URL of each file that tsx tries. It reports them, and settles their format. */
export const FILE_HOOKS = String.raw`
import { readFileSync } from "node:fs";

let settings;

export function initialize(data) {
  settings = data;
}

export function resolve(specifier, context, next) {
  const { mark, port } = settings;
  if (!context.parentURL?.includes(mark)) return next(specifier, context);
  const settle = (found) => {
    port.postMessage(found.url);
    return isModule(new URL(found.url)) ? { ...found, format: "module" } : found;
  };
  const miss = (error) => {
    if (specifier.startsWith(".")) port.postMessage(new URL(specifier, context.parentURL).href);
    throw error;
  };
  try {
    const found = next(specifier, context);
    return found.then ? found.then(settle).catch(miss) : settle(found);
  } catch (error) {
    miss(error);
  }
}

// With no package.json to say so, Node would take it for CommonJS.
function isModule(url) {
  if (url.protocol !== "file:" || !/\.[jt]s$/.test(url.pathname)) return false;
  if (url.pathname.endsWith(".js") && url.pathname.includes("/node_modules/")) return false;
  return /^\uFEFF?(import\s*[\w{*"']|export\s)/m.test(readFileSync(url, "utf8"));
}
`;
