import { describe, PaidupError } from "../error.js";
import { parse } from "../http.js";

/** Moving the clock by years can renew thousands of subscriptions. */
const TIMEOUT_MS = 300_000;

/** Calls a Paidup with its admin secret. */
export class Admin {
  readonly url: string;
  readonly secret: string;

  constructor(url: string, secret: string) {
    this.url = url;
    this.secret = secret;
  }

  /** Calls a route of the admin API. A warning means that a field was ignored. */
  api<T>(method: string, path: string, body?: unknown): Promise<T> {
    return this.#request(method, `/api/admin/platform${path}`, body, "INVALID_REQUEST");
  }

  /** Calls one of the emulator's controls. A warning means that the `forward` handler failed. */
  control<T>(method: string, path: string, body?: unknown): Promise<T> {
    return this.#request(method, `/emulator${path}`, body, "FORWARD_FAILED");
  }

  async #request<T>(method: string, path: string, body: unknown, warningCode: string): Promise<T> {
    const { status, text } = await this.#send(method, path, JSON.stringify(body));
    const { success, data, code, error, warnings } = parse(text);
    if (success === false && code) throw new PaidupError(code, error ?? code, { status });
    if (success !== true) {
      const message = `${method} ${this.url}${path} was answered ${status}, and not by Paidup's API.`;
      throw new PaidupError("UNEXPECTED_REPLY", message, { status });
    }
    if (warnings?.length) throw new PaidupError(warningCode, warnings.join(" "), { status });
    return data as T;
  }

  async #send(method: string, path: string, body: string | undefined): Promise<{ status: number; text: string }> {
    try {
      const reply = await fetch(this.url + path, {
        method,
        headers: { "X-Admin-Secret": this.secret, "Content-Type": "application/json" },
        body,
        redirect: "manual",
        signal: AbortSignal.timeout(TIMEOUT_MS),
      });
      return { status: reply.status, text: await reply.text() };
    } catch (cause) {
      throw new PaidupError("UNAVAILABLE", `Paidup did not answer at ${this.url}: ${describe(cause)}`, { cause });
    }
  }
}
