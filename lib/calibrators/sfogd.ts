import type { Method } from "./calibrator.ts";
import { descended, descentSchema, tracking } from "./tracking.ts";

/**
 * Scale-free online gradient descent on the buffer (Bhatnagar, Wang, Xiong and Bai, 2023). Its steps
 * shrink with the root of the summed squares of all slopes so far.
 */
export const sfogd: Method = tracking({
  label: "SF-OGD",
  state: descentSchema,
  start: { buffer: 0, squares: 0 },
  after: descended,
  buffer: ({ buffer }) => buffer,
});
