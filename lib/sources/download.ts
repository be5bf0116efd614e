import { setTimeout as sleep } from "node:timers/promises";
import { InputError, messageOf } from "../support/input_error.ts";

export const FRENCH_LIBRARY = "https://mba.tuck.dartmouth.edu/pages/faculty/ken.french/ftp/";

export interface DownloadOptions {
  /** Throws an InputError if the bytes are not the file that was wanted. */
  validate(bytes: Uint8Array): void;
  attempts?: number;
  /** The longest silence from the server, in milliseconds. A slow but steady download goes on. */
  patience?: number;
}

const PAUSE_MILLISECONDS = 300;

async function fetchOnce(url: string, patience: number): Promise<Uint8Array> {
  const controller = new AbortController();
  const giveUp = (): void => controller.abort(new Error(`no answer in ${patience / 1000} s`));
  let timer = setTimeout(giveUp, patience);
  try {
    const response = await fetch(url, { signal: controller.signal });
    const chunks: Uint8Array<ArrayBuffer>[] = [];
    for await (const chunk of response.body ?? []) {
      clearTimeout(timer);
      timer = setTimeout(giveUp, patience);
      chunks.push(chunk);
    }
    if (!response.ok) throw new Error(`the server answered HTTP ${response.status}`);
    return await new Blob(chunks).bytes();
  } finally {
    clearTimeout(timer);
  }
}

/** Fetches and validates a file, with retries. */
export async function download(url: string, options: DownloadOptions): Promise<Uint8Array> {
  const { validate, attempts = 3, patience = 5000 } = options;
  for (let attempt = 1;; attempt++) {
    try {
      const bytes = await fetchOnce(url, patience);
      validate(bytes);
      return bytes;
    } catch (error) {
      if (attempt === attempts) {
        const cause = error instanceof TypeError ? "the connection failed" : messageOf(error);
        throw new InputError(`Could not download ${url} in ${attempts} tries: ${cause}`);
      }
      await sleep(attempt * PAUSE_MILLISECONDS);
    }
  }
}
