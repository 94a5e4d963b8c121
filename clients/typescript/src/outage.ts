// Decides who waits for Paidup once an ask has failed. It holds only times, so that any request may read it.

/** How long the client leaves Paidup alone between two probes. */
const PAUSE_MS = 3_000;

export class Outage {
  readonly #timeoutMs: number;
  /** When the pause began for accounts whose last answer is a yes, and for all. Undefined while Paidup answers. */
  #paused: { payers: number; all?: number } | undefined;
  /** It has a deadline, as an edge runtime can abandon a request so that it never ends. */
  #probe: { deadline: number } | undefined;

  constructor(timeoutMs: number) {
    this.#timeoutMs = timeoutMs;
  }

  /** Undefined if this ask should answer at once. Otherwise it goes to Paidup, and calls the result afterwards. */
  admit(isPayer: boolean): (() => void) | undefined {
    if (!this.#paused) return () => {};
    if (this.#probe && performance.now() < this.#probe.deadline) return undefined;
    if (isRecent(this.#paused.all) || (isPayer && isRecent(this.#paused.payers))) return undefined;
    const probe = (this.#probe = { deadline: performance.now() + this.#timeoutMs });
    return () => {
      if (this.#probe === probe) this.#probe = undefined;
    };
  }

  failed(isPayer: boolean, waitedMs: number): void {
    const now = Date.now();
    this.#paused ??= { payers: now };
    // Only a payer's try moves it on, or one account that keeps failing would keep every payer from trying.
    if (isPayer) this.#paused.payers = now;
    // A quick failure costs the next ask little, and that account may have paid, so one stray 500 mustn't refuse it.
    if (waitedMs >= this.#timeoutMs / 2) this.#paused.all = now;
  }

  end(): void {
    this.#paused = this.#probe = undefined;
  }
}

/** A time in the future is from before the clock was set back. */
function isRecent(time: number | undefined): boolean {
  return time !== undefined && time <= Date.now() && Date.now() < time + PAUSE_MS;
}
