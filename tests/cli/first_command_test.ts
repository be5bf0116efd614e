// What a newcomer's first command needs.
import { denoTooOld } from "../../lib/cli/deno_version.ts";
import { PROJECT_ROOT } from "../../lib/sources/files.ts";
import { shellWord } from "../../lib/support/shell_word.ts";
import npm from "../../package.json" with { type: "json" };
import { assert, fc, property, run } from "../helpers.ts";

Deno.test("the command line fetches none of the heavy packages before it starts", async () => {
  const { stdout } = await run(Deno.execPath(), ["info", "--json", "lib/cli/main.ts"], {
    cwd: PROJECT_ROOT,
  });
  const modules = new Map(JSON.parse(stdout).modules.map((module) => [module.specifier, module]));
  // An import of types alone has no `code`, and fetches nothing.
  const reached = new Set(JSON.parse(stdout).roots);
  for (const specifier of reached) {
    for (const { code } of modules.get(specifier)?.dependencies ?? []) {
      if (code) reached.add(code.specifier);
    }
  }
  const packages = [...reached].flatMap((specifier) =>
    specifier.match(/^npm:\/?(@?[^@]+)/)?.[1] ?? []
  );
  assert.deepEqual(new Set(packages), new Set(Object.keys(npm.dependencies)));
  assert.ok(!packages.some((name) => /polars|resvg|vega/.test(name)));
});

Deno.test("an old Deno gets one line that says what to do", () => {
  for (const version of ["1.46.3", "2.5.7", "2.8.1"]) {
    assert.match(denoTooOld(version), /^.*deno upgrade.*$/);
  }
  for (const version of ["2.8.2", "2.10.0", "3.0.0"]) assert.equal(denoTooOld(version), undefined);
});

Deno.test({
  name: "a shell reads back each word that we quote",
  ignore: Deno.build.os === "windows",
  async fn() {
    const unit = fc.constantFrom(..."a \\\"'`$!&;*(");
    const words = ["\\\\server\\desk"];
    property([fc.string({ unit, maxLength: 6 })], (word) => void words.push(word), 300);
    const { stdout } = await run("sh", ["-c", `printf '%s\\n' ${words.map(shellWord).join(" ")}`]);
    assert.deepEqual(stdout.split("\n").slice(0, -1), words);
  },
});
