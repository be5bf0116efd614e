import { fileURLToPath } from "node:url";
import { pythonEnvironment } from "../../lib/cli/python.ts";

const here = (path: string) => fileURLToPath(new URL(path, import.meta.url));

/** Runs a script in the peer libraries' environment, which is set up on first use. */
export function peerCommand(script: URL, options: Deno.CommandOptions = {}) {
  const { python } = pythonEnvironment(".venv-peers", here("requirements.txt"));
  return new Deno.Command(python, {
    ...options,
    args: [fileURLToPath(script), ...options.args ?? []],
    env: { PYTHONPATH: here("."), OMP_NUM_THREADS: "1", OPENBLAS_NUM_THREADS: "1" },
  });
}
