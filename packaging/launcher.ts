#!/usr/bin/env node
// The npm package's command. It runs in Node, and hands over to the Deno that npm installed.
import { spawn } from "node:child_process";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import process from "node:process";
import { fileURLToPath } from "node:url";

const here = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

// The command gets the permissions of its task. Those of `inspect` also serve --help.
const { tasks } = JSON.parse(readFileSync(here("deno.json"), "utf8"));
const given = process.argv.slice(2);
const task: string = `${tasks[given[0]]}`.includes("cli/main") ? tasks[given[0]] : tasks.inspect;
const permissions = task.split(" ").filter((word) => /^-(?!-lock=)/.test(word));

// The caller's own deno.json and lock file have no say, and are not written to.
const isolation = ["--no-config", "--no-lock", "--node-modules-dir=manual"];
const deno: string = createRequire(import.meta.url)("deno/install_api.cjs").runInstall();
const child = spawn(
  deno,
  ["run", ...isolation, ...permissions, here("lib/cli/main.js"), ...given],
  {
    stdio: "inherit",
    env: { ...process.env, DENO_NO_UPDATE_CHECK: "1" },
  },
);

for (const signal of ["SIGINT", "SIGTERM"] as const) process.on(signal, () => child.kill(signal));
child.on("exit", (code, signal) => {
  if (!signal) process.exit(code ?? 1);
  process.removeAllListeners(signal).kill(process.pid, signal);
});
