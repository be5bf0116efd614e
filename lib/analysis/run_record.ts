// What was run, for a report that others must be able to check.
import { type Data, isFile } from "../sources/user/dataset.ts";
import type { FileBytes } from "../sources/user/formats/grid.ts";
import { definedFields } from "../support/records.ts";
import { VERSION } from "../support/version.ts";
import type { RiskOptions } from "./options.ts";
import type { RunRecord } from "./types.ts";

export async function inputOf(data: Data): Promise<RunRecord["inputs"][number]> {
  const asText = (_: string, value: unknown): unknown =>
    typeof value === "bigint" ? `${value}` : value;
  const { name, bytes } = isFile(data)
    ? data
    : { name: "The data", bytes: new TextEncoder().encode(JSON.stringify(data, asText)) };
  const digest = new Uint8Array(await crypto.subtle.digest("SHA-256", bytes as BufferSource));
  return {
    name,
    sha256: Array.from(digest, (byte) => byte.toString(16).padStart(2, "0")).join(""),
  };
}

export async function runRecord(
  command: string,
  { data, options }: { data: Data; options: RiskOptions & { state?: string } },
): Promise<RunRecord> {
  const varFile = options.varFile as FileBytes | undefined;
  // A folder says where a file lay on one machine, and would make equal runs differ.
  const named = definedFields({
    ...options,
    varFile: varFile?.name,
    state: options.state?.replace(/.*[\\/]/, ""),
  });
  return {
    version: VERSION,
    command,
    options: Object.fromEntries(Object.entries(named).sort(([a], [b]) => a < b ? -1 : 1)),
    inputs: await Promise.all([data, ...varFile ? [varFile] : []].map(inputOf)),
  };
}
