/** A test keeps it equal to those of `deno.json` and `package.json`. */
export const VERSION = "0.3.0";
