// `deno task oracles`: asks the peer libraries again, and rewrites answers.json.
import { exitOnError } from "../../lib/cli/terminal.ts";
import { samplePath } from "../../lib/mod.ts";
import { peerCommand } from "./peers.ts";

await exitOnError(async () => {
  const script = new URL("make_answers.py", import.meta.url);
  const { code } = await peerCommand(script, { args: [await samplePath()] }).spawn().status;
  Deno.exit(code);
});
