// Compiles the booster's AssemblyScript. With --check, fails if the committed binary differs.
import { Buffer } from "node:buffer";
import asc from "npm:assemblyscript@0.28.20/asc";

const FOLDER = new URL("../lib/forecasters/boosting/", import.meta.url);
const TARGET = new URL("kernel_binary.ts", FOLDER);

const sources: Record<string, string> = {};
for (const { name } of Deno.readDirSync(new URL("kernel/", FOLDER))) {
  // Deno's tools want the extension in an import, and AssemblyScript forbids it.
  sources[name] = Deno.readTextFileSync(new URL(`kernel/${name}`, FOLDER)).replaceAll(
    '.ts";',
    '";',
  );
}

let binary: Uint8Array | undefined;
const { error, stderr } = await asc.main(
  "main.ts -o kernel.wasm -O3 --runtime stub --enable simd --noAssert --use abort=".split(" "),
  {
    readFile: (name) => sources[name] ?? null,
    writeFile: (_name, contents) => void (binary = contents as Uint8Array),
  },
);
if (error || !binary) {
  console.error(stderr.toString());
  Deno.exit(1);
}

const module = `// Generated from kernel/ by \`deno task kernel\`.
export const KERNEL_BASE64: string =
  "${Buffer.from(binary).toString("base64")}";
`;
if (!Deno.args.includes("--check")) Deno.writeTextFileSync(TARGET, module);
else if (Deno.readTextFileSync(TARGET) !== module) {
  console.error("kernel_binary.ts does not match its source. Run `deno task kernel`.");
  Deno.exit(1);
}
