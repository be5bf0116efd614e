import { instantiate } from "../support/wasm.ts";
import { KERNEL_BASE64 } from "./kernel_binary.ts";

interface Kernel {
  memory: WebAssembly.Memory;
  reserve(count: number): number;
  exponentiate(values: number, count: number, rate: number): void;
}

let instance: Kernel | undefined;
let room: Float64Array = new Float64Array(0);

/**
 * exp(rate·x) for each x, in an array that the next call overwrites. AssemblyScript's exponential
 * is several times faster than V8's, and this is where RWC spends its time.
 */
export function exponentials(values: Float64Array, rate: number): Float64Array {
  const kernel = instance ??= instantiate<Kernel>(KERNEL_BASE64);
  if (room.length !== values.length) {
    const address = kernel.reserve(values.length);
    room = new Float64Array(kernel.memory.buffer, address, values.length);
  }
  room.set(values);
  kernel.exponentiate(room.byteOffset, values.length, rate);
  return room;
}
