/**
 * Branch on `code`. It is the API's own, such as `UNAUTHORIZED` or `SUBSCRIPTION_EXISTS`, or one of the client's:
 * `UNAVAILABLE`, `UNEXPECTED_REPLY`, `INVALID_REQUEST`, `INVALID_OPTION`, `INVALID_SIGNATURE` or `STORE_FAILED`.
 */
export class PaidupError extends Error {
  override readonly name = "PaidupError";
  readonly code: string;
  /** Of the HTTP reply, if there was one. */
  readonly status: number | undefined;
  /** The seconds to wait before trying again, if the reply said, as it does with `BUSY` and `OUTCOME_UNKNOWN`. */
  readonly retryAfter: number | undefined;

  constructor(code: string, message: string, details: { status?: number; retryAfter?: number; cause?: unknown } = {}) {
    super(message, details);
    this.code = code;
    this.status = details.status;
    this.retryAfter = details.retryAfter;
  }
}

/** Whether the same request may well succeed later. */
export function isOutage({ code, status = 0 }: PaidupError): boolean {
  return code === "UNAVAILABLE" || status >= 500 || status === 408 || status === 429;
}

/** `fetch` keeps the telling part of a failure in its cause. */
export function describe(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  return (error.cause instanceof Error && error.cause.message) || error.message;
}
