import { within } from "./deadline.js";
import { describe, PaidupError } from "./error.js";

/** For calls in which Paidup itself waits up to 30 s for Paddle. */
export const PADDLE_TIMEOUT_MS = 40_000;

interface Envelope {
  success?: unknown;
  data?: unknown;
  code?: string;
  error?: string;
  warnings?: string[];
}

export class Http {
  readonly #url: string;
  readonly #key: string;
  readonly #fetch: typeof fetch | undefined;
  readonly #uncached: object;

  constructor(url: string, key: string, ownFetch?: typeof fetch) {
    this.#url = url;
    this.#key = key;
    this.#fetch = ownFetch;
    this.#uncached = uncached(url);
  }

  /** Gives the reply's `data`, which must have `field`. With a body it is a POST. */
  async request<T>(path: string, field: keyof T, timeoutMs: number, body?: object): Promise<T> {
    const { status, headers, text } = await this.#send(path, timeoutMs, body && JSON.stringify(body));
    const { success, data, code, error, warnings } = parse(text);
    const details = { status, retryAfter: secondsOf(headers.get("Retry-After")) };
    if (success === false && code) throw new PaidupError(code, error ?? code, details);
    if (status !== 200 || success !== true || typeof data !== "object" || !data || !(field in data)) {
      const redirect = headers.has("Location") ? `, a redirect to ${headers.get("Location")}` : "";
      const message = `The reply from ${this.#url} is not Paidup's: it is a ${status}${redirect}.`;
      throw new PaidupError(status >= 500 ? "UNAVAILABLE" : "UNEXPECTED_REPLY", message, details);
    }
    // A checkout that left out a misspelled field would sell something else. The billing API refuses such a field
    // itself, and a change that it has made must not look refused.
    if (body && warnings?.length && !path.startsWith("/api/billing/")) {
      throw new PaidupError("INVALID_REQUEST", warnings.join(" "), { status });
    }
    return data as T;
  }

  async #send(path: string, ms: number, body?: string): Promise<{ status: number; headers: Headers; text: string }> {
    // Not called as a method, which workers refuse.
    const send = this.#fetch ?? fetch;
    try {
      return await within(ms, async (signal) => {
        const reply = await send(this.#url + path, {
          method: body ? "POST" : "GET",
          headers: { Authorization: `Bearer ${this.#key}`, ...(body && { "Content-Type": "application/json" }) },
          body,
          signal,
          redirect: "manual",
          ...this.#uncached,
        });
        return { status: reply.status, headers: reply.headers, text: await reply.text() };
      });
    } catch (cause) {
      throw new PaidupError("UNAVAILABLE", `Paidup did not answer at ${this.#url}: ${describe(cause)}`, { cause });
    }
  }
}

/** Paidup gives seconds, and a proxy may give a date. */
function secondsOf(retryAfter: string | null): number | undefined {
  if (!retryAfter) return undefined;
  const seconds = /^\d+$/.test(retryAfter) ? Number(retryAfter) : (Date.parse(retryAfter) - Date.now()) / 1000;
  return Number.isFinite(seconds) ? Math.max(0, Math.ceil(seconds)) : undefined;
}

/** Some frameworks cache `fetch` unless told not to, and older workers throw if they are told. */
function uncached(url: string): object {
  const init: object = { cache: "no-store" };
  try {
    new Request(url, init);
    return init;
  } catch {
    return {};
  }
}

export function parse(text: string): Envelope {
  try {
    return JSON.parse(text) ?? {};
  } catch {
    return {};
  }
}
