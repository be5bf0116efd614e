/** A fault in what the user supplied. Its message names the cause and the cure. */
export class InputError extends Error {
  /** Always `"InputError"`. */
  override name = "InputError";
}

/** The message of anything thrown. */
export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
