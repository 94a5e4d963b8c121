/** Where answers are kept. A store may lose anything at any time, and a failure counts as a miss. */
export interface Store {
  get(key: string): string | null | undefined | Promise<string | null | undefined>;
  set(key: string, value: string, ttlSeconds: number): unknown;
}

/** What the map spends on an entry besides its text, roughly. */
const OVERHEAD = 100;

/** The default store. When it is full, it drops what was used longest ago. */
export class MemoryStore implements Store {
  // A map keeps its keys in the order of insertion.
  readonly #entries = new Map<string, string>();
  readonly #capacity: number;
  #size = 0;

  /** `capacity` is in characters of keys and values. */
  constructor(capacity = 16_000_000) {
    this.#capacity = capacity;
  }

  get(key: string): string | undefined {
    const value = this.#entries.get(key);
    if (value !== undefined) this.set(key, value);
    return value;
  }

  set(key: string, value: string): void {
    this.#delete(key);
    if (sizeOf(key, value) > this.#capacity) return;
    this.#entries.set(key, value);
    this.#size += sizeOf(key, value);
    if (this.#size <= this.#capacity) return;
    // A tenth at once, because finding the oldest key means stepping over those deleted before it.
    for (const oldest of this.#entries.keys()) {
      if (this.#size <= this.#capacity * 0.9 || oldest === key) break;
      this.#delete(oldest);
    }
  }

  #delete(key: string): void {
    const value = this.#entries.get(key);
    if (value === undefined) return;
    this.#entries.delete(key);
    this.#size -= sizeOf(key, value);
  }
}

function sizeOf(key: string, value: string): number {
  return key.length + value.length + OVERHEAD;
}
