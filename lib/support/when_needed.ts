/**
 * Imports a module that needs heavy packages. Before a program starts, Deno fetches the packages of
 * every `import()` whose name is written out. Through this function they wait until they are used.
 */
export function importWhenNeeded<Module>(url: string): Promise<Module> {
  return import(url);
}
