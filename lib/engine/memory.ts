/** A changed setting on the sixteen portfolios gives about 2 MB of bounds, so this holds many. */
const PASSING_BYTES = 48e6;

function bytesOf(value: unknown): number {
  if (ArrayBuffer.isView(value)) return value.byteLength;
  if (typeof value !== "object" || value === null) return 16;
  return Object.values(value).reduce((total: number, each) => total + bytesOf(each), 32);
}

/**
 * Results by key. Lasting ones, such as forecasts, stay. The others are cheap to compute again, so
 * only those that were used last are kept.
 */
export class Memory {
  readonly #lasting = new Map<string, unknown>();
  /** In the order of their last use. */
  readonly #passing = new Map<string, { value: unknown; bytes: number }>();
  #bytes = 0;

  constructor(readonly limit: number = PASSING_BYTES) {}

  get(key: string): unknown {
    const entry = this.#passing.get(key);
    if (!entry) return this.#lasting.get(key);
    this.#passing.delete(key);
    this.#passing.set(key, entry);
    return entry.value;
  }

  set(key: string, { value, lasting }: { value: unknown; lasting: boolean }): void {
    if (lasting) return void this.#lasting.set(key, value);
    if (this.#passing.has(key)) return;
    const bytes = bytesOf(value);
    this.#passing.set(key, { value, bytes });
    this.#bytes += bytes;
    for (const [oldest, entry] of this.#passing) {
      if (this.#bytes <= this.limit) return;
      this.#passing.delete(oldest);
      this.#bytes -= entry.bytes;
    }
  }
}
