import { readFileSync } from "node:fs";
import * as modules from "node:module";
import { dirname, isAbsolute, join, resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { MessageChannel, type MessagePort, receiveMessageOnPort } from "node:worker_threads";
import { importModule } from "../loader/import-module.ts";
import { PACKAGE_ROOT } from "../package-files.ts";
import { FILE_HOOKS, LIBRARY_HOOKS } from "./hooks.ts";

type Exports = Record<string, unknown>;

/** tsx and the hooks touch only modules with this in their URL, so a program that uses the library keeps its own rules. */
const NAMESPACE = "chirpflow-plugins";

const imported = new Set<string>();
let reports: MessagePort | undefined;
let importer: Promise<(url: string) => Promise<Exports>> | undefined;

/** Imports a user's TypeScript or JavaScript. In it, `chirpflow` is the copy that is running, wherever the file lies. */
export async function importUserModule(file: string): Promise<Exports> {
  imported.add(file);
  const url = pathToFileURL(file).href;
  if (needsNoHooks(file)) return importModule(url);
  importer ??= startImporter();
  return (await importer)(url);
}

/** The files that users' modules have imported or tried to, the latest last, leaving out what packages import. */
export function userFiles(): string[] {
  for (let got = reports && receiveMessageOnPort(reports); reports && got; got = receiveMessageOnPort(reports)) {
    if (got.message.startsWith("file:")) note(fileURLToPath(got.message));
  }
  return [...imported];
}

function note(file: string): void {
  if (isAbsolute(file) && !/[\\/]node_modules[\\/]/.test(file)) imported.add(file);
}

/** The module hooks need a thread, so they are skipped for a module that imports only Node's built-in modules. */
function needsNoHooks(file: string): boolean {
  if (!file.endsWith(".mjs")) return false;
  return !/\b(from|import)\s*["'](?!node:)|\bimport\s*\(|\bcreateRequire\b/.test(readFileSync(file, "utf8"));
}

/** The files of this package's entry points, by the names that import them. */
function libraryFiles(): [string, string][] {
  const { name, exports } = JSON.parse(readFileSync(join(PACKAGE_ROOT, "package.json"), "utf8"));
  return Object.entries<{ default?: string }>(exports).flatMap(([path, { default: file }]) =>
    file ? [[name + path.slice(1), join(PACKAGE_ROOT, file)]] : [],
  );
}

async function startImporter() {
  if (!modules.register && !hooksAreInThread())
    throw new Error(`plugins need Node 20.6 or later, and this is ${process.version}`);
  const library = libraryFiles();
  const tsx = await importModule<typeof import("tsx/esm/api")>("tsx/esm/api");
  const { port1, port2: port } = new MessageChannel();
  reports = port1;
  const urls = Object.fromEntries(library.map(([name, file]) => [name, pathToFileURL(file).href]));
  // The hooks that are registered last run first.
  await register(FILE_HOOKS, { mark: NAMESPACE, port }, [port]);
  // A tsconfig.json in the working folder must not change what a plugin computes.
  const scope = tsx.register({ namespace: NAMESPACE, tsconfig: false });
  await register(LIBRARY_HOOKS, { mark: NAMESPACE, library: urls });
  const served = new Map<string, Exports>();
  const needed = process.features.require_module ? ["chirpflow"] : Object.keys(urls);
  for (const name of needed) served.set(name, await importModule(urls[name]));
  (await importModule<typeof import("tsx/cjs/api")>("tsx/cjs/api")).register({ namespace: NAMESPACE });
  serveRequire(served, new Map(library));
  return (url: string): Promise<Exports> => scope.import(url, `${import.meta.url}?${NAMESPACE}`);
}

/** From these releases on, tsx uses `registerHooks`. Ours must be of the same kind as its own to keep their order. */
function hooksAreInThread(): boolean {
  const major = Number.parseInt(process.versions.node, 10);
  const first = ["22.22.3", "24.11.1", "25.1.0"].find((version) => version.startsWith(`${major}.`));
  return first ? process.versions.node.localeCompare(first, "en", { numeric: true }) >= 0 : major > 25;
}

async function register(text: string, data: object, transferList: MessagePort[] = []): Promise<void> {
  const url = `data:text/javascript,${encodeURIComponent(text)}`;
  if (!hooksAreInThread()) return modules.register(url, { data, transferList });
  const { initialize, resolve } = await importModule<{ initialize(data: object): void; resolve: unknown }>(url);
  initialize(data);
  (modules as unknown as { registerHooks(hooks: object): void }).registerHooks({ resolve });
}

type Load = (request: string, parent: { filename?: string } | undefined, ...rest: unknown[]) => unknown;

/** `require` bypasses the hooks, and before Node 20.19 it cannot load an ES module such as the library. */
function serveRequire(served: ReadonlyMap<string, Exports>, library: ReadonlyMap<string, string>): void {
  const loader = modules.Module as unknown as { _load: Load };
  const load = loader._load;
  loader._load = (request, parent, ...rest) => {
    if (served.has(request)) return served.get(request);
    const from = parent?.filename?.replace(/\?.*/, "");
    if (from && request.startsWith(".") && userFiles().includes(from)) note(requiredFile(request, from));
    return load.call(loader, library.get(request) ?? request, parent, ...rest);
  };
}

function requiredFile(request: string, from: string): string {
  try {
    return modules.createRequire(from).resolve(request);
  } catch {
    return resolve(dirname(from), request);
  }
}
