/** The build keeps this out of the bundles, because code that V8 takes from a cache cannot use `import()`. */
export function importModule<Module = Record<string, unknown>>(specifier: string): Promise<Module> {
  return import(specifier);
}
