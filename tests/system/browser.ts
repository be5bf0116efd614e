import { delimiter, join } from "node:path";
import { chromium } from "npm:playwright-core@1.66.1";
import { statOf } from "../../lib/sources/files.ts";
import { assert } from "../helpers.ts";

/** Headless Chromium from the PATH, or from CHROMIUM, with its own traffic switched off. */
export function launchChromium() {
  const executablePath = Deno.env.get("CHROMIUM") ?? Deno.env.get("PATH").split(delimiter)
    .flatMap((folder) =>
      ["chromium", "chromium-browser", "google-chrome"].map((name) => join(folder, name))
    )
    .find(statOf);
  assert.ok(executablePath, "Install Chromium, or set CHROMIUM to a browser's path.");
  const quiet = ["background-networking", "component-update", "sync", "quic"];
  return chromium.launch({ executablePath, args: quiet.map((name) => `--disable-${name}`) });
}
