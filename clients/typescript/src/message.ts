import { Webhook } from "standardwebhooks";
import type * as api from "./api.js";
import { describe, PaidupError } from "./error.js";
import { setting } from "./settings.js";

/** What an `http` channel posts. */
export interface Message {
  type: string;
  timestamp: string;
  /** An `AccessChanged` if `type` is `access.changed`, and a `TrialEnding` if it is `trial.ending`. */
  data: unknown;
  /** It is a made-up test message. */
  sample?: boolean;
}

/** Whom a message is about. */
export type MessageAccount = Partial<
  Record<"org_id" | "customer_id" | "email" | "subscription_id" | "transaction_id", string>
>;

export interface AccessChanged extends api.Access {
  account: MessageAccount;
  version: number;
}

/** It comes three days before a trial ends, or at once if fewer are left. */
export interface TrialEnding {
  account: MessageAccount;
  ends_at: api.Time;
  subscription_id: string;
  app_key: string | null;
  plan: string | null;
  /** False if it is set to cancel or pause. */
  will_be_billed: boolean;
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
