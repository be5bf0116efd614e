// Compiles the AssemblyScript kernels. With --check, fails if a committed binary differs.
import { Buffer } from "node:buffer";
import asc from "npm:assemblyscript@0.28.20/asc";

const FOLDERS = ["../lib/forecasters/boosting/", "../lib/stats/"];
const FLAGS = "-O3 --runtime stub --enable simd --noAssert --use abort=";

async function compile(folder: URL): Promise<Uint8Array> {
  const sources: Record<string, string> = {};
  for (const { name } of Deno.readDirSync(folder)) {
    // Deno's tools want an import's extension and its `type` marks; AssemblyScript forbids both.
    sources[name] = Deno.readTextFileSync(new URL(name, folder))
      .replace(/^(im|ex)port \{[^;]+;/gm, (line) => line.replace(/\btype |\.ts(?=")/g, ""));
  }
  let binary: Uint8Array | undefined;
  const { error, stderr } = await asc.main(`main.ts -o kernel.wasm ${FLAGS}`.split(" "), {
    readFile: (name) => sources[name] ?? null,
    writeFile: (_name, contents) => void (binary = contents as Uint8Array),
  });
  if (binary && !error) return binary;
  console.error(stderr.toString());
  Deno.exit(1);
}

for (const folder of FOLDERS) {
  const target = new URL(`${folder}kernel_binary.ts`, import.meta.url);
  const module = `// Generated from kernel/ by \`deno task kernel\`.
export const KERNEL_BASE64: string =
  "${Buffer.from(await compile(new URL("kernel/", target))).toString("base64")}";
`;
  if (!Deno.args.includes("--check")) Deno.writeTextFileSync(target, module);
  else if (Deno.readTextFileSync(target) !== module) {
    console.error(`${target.pathname} does not match its source. Run \`deno task kernel\`.`);
    Deno.exit(1);
  }
}
