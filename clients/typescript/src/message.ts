import { Webhook } from "standardwebhooks";
import type * as api from "./api.js";
import { describe, PaidupError } from "./error.js";
import { setting } from "./settings.js";

/** What an `http` channel posts. */
export interface Message {
  type: string;
  timestamp: string;
  /** An `AccessChanged` if `type` is `access.changed`. */
  data: unknown;
  /** It is a made-up test message. */
  sample?: boolean;
}

export interface AccessChanged extends api.Access {
  account: Partial<Record<"org_id" | "customer_id" | "email" | "subscription_id" | "transaction_id", string>>;
  version: number;
}

/** As `fetch` or `node:http` gives them. */
export type RequestHeaders = Iterable<[string, string]> | Record<string, string | string[] | undefined>;

export function verifierOf(secret: unknown): Webhook {
  const text = setting("webhookSecret", secret);
  try {
    return new Webhook(text);
  } catch {
    throw new PaidupError("INVALID_OPTION", "webhookSecret must be a channel's secret, which starts with whsec_.");
  }
}

export function verified(verifier: Webhook, body: string | Uint8Array | ArrayBuffer, headers: RequestHeaders): Message {
  const raw = body instanceof ArrayBuffer ? new Uint8Array(body) : body;
  if (typeof raw !== "string" && !ArrayBuffer.isView(raw)) {
    throw new PaidupError("INVALID_REQUEST", "Pass the request's raw body, before anything has parsed it.");
  }
  const entries = Symbol.iterator in headers ? [...headers] : Object.entries(headers);
  const plain = Object.fromEntries(entries.map(([name, value]) => [name, [value].flat().join(" ")]));
  try {
    return verifier.verify(raw, plain) as Message;
  } catch (cause) {
    throw new PaidupError("INVALID_SIGNATURE", `The message is refused: ${describe(cause)}.`, { cause });
  }
}
