import { InputError, messageOf } from "../../support/input_error.ts";
import { type Reply, runJob } from "./jobs.ts";

const scope = self as unknown as Pick<Worker, "onmessage" | "postMessage">;

scope.onmessage = ({ data: { name, input } }: MessageEvent): void => {
  let reply: Reply;
  try {
    reply = { output: runJob(name, input) };
  } catch (error) {
    reply = { failure: messageOf(error), isInputError: error instanceof InputError };
  }
  scope.postMessage(reply);
};
