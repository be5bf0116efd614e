/** How notebooks of version 0.2 import Danfo.js. A kernel has no lock file, so it is a plain import. */
export function importUnlocked(specifier: string): Promise<unknown> {
  return import(specifier);
}
