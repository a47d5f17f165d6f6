/** The loader supplies this to the bundle, because code that V8 takes from a cache cannot use `import()`. */
export function importModule<Module = Record<string, unknown>>(specifier: string): Promise<Module> {
  return import(specifier);
}
