import type { Webhook } from "standardwebhooks";
import type { Access } from "./access.js";
import { type Account, type Id, idOf, lookupOf } from "./account.js";
import { type Answer, answerFor, noAccess } from "./answer.js";
import type * as api from "./api.js";
import { Billing } from "./billing.js";
import { Cache, lastAnswer } from "./cache.js";
import { Checker } from "./checker.js";
import { PaidupError } from "./error.js";
import { Http, PADDLE_TIMEOUT_MS } from "./http.js";
import { type AccessChanged, type Message, type RequestHeaders, verified, verifierOf } from "./message.js";
import { apiKey, baseUrl, setting } from "./settings.js";
import { MemoryStore, type Store } from "./store.js";

const LONGEST_TIMER_MS = 2 ** 31 - 1;

/** `url` and `key` may be undefined so that they can come straight from the environment. That is an error at once. */
export interface Options {
  url: string | undefined;
  /** A key of scope `access`, or `billing` to change subscriptions. Keep it out of browsers. */
  key: string | undefined;
  /** The app's key in Paidup's catalog. */
  app: string;
  /** The secret of the `http` channel whose messages go to `verify`. */
  webhookSecret?: string | undefined;
  /** In this process's memory by default. */
  store?: Store | undefined;
  /** How long `access` waits for Paidup. 2000 by default. */
  timeoutMs?: number | undefined;
  /** Hears of each failure that was worked around. By default they go to `console.warn`, each kind once a minute. */
  onError?: ((error: PaidupError) => void) | undefined;
  fetch?: typeof fetch | undefined;
}

export interface AccessOptions {
  /** Asks Paidup even if the cache has an answer, and caches the new one. */
  fresh?: boolean | undefined;
}

export interface CheckoutOptions extends Omit<api.CheckoutRequest, "orgId"> {
  orgId: Id;
}

export interface Confirmation {
  state: api.PaymentState;
  /** What the transaction bought of this app, for whoever owns it. */
  entitlements: api.Entitlement[];
}

/** A client for one app. Make one, and share it. */
export class Paidup {
  /** Prices, an org's billing page, and changes to its subscription. */
  readonly billing: Billing;
  readonly #app: string;
  readonly #http: Http;
  readonly #cache: Cache;
  readonly #checker: Checker;
  readonly #verifier: Webhook | undefined;

  constructor(options: Options) {
    const { store = new MemoryStore(), timeoutMs = 2_000, onError: report = occasionalWarning() } = options;
    if (typeof timeoutMs !== "number" || !(timeoutMs > 0 && timeoutMs <= LONGEST_TIMER_MS)) {
      throw new PaidupError("INVALID_OPTION", `timeoutMs must be a number above 0, up to ${LONGEST_TIMER_MS}.`);
    }
    const url = baseUrl(options.url);
    this.#app = setting("app", options.app);
    this.#http = new Http(url, apiKey(options.key), options.fetch);
    this.#cache = new Cache(store, `${url}/${this.#app}`, report);
    this.#checker = new Checker({ app: this.#app, timeoutMs, http: this.#http, cache: this.#cache, report });
    this.billing = new Billing(this.#app, this.#http, this.#checker);
    this.#verifier = options.webhookSecret ? verifierOf(options.webhookSecret) : undefined;
  }

  /** What the account has. An outage gives a `stale` or `default` answer; a refused key or a bad request throws. */
  async access(account: Account, options?: AccessOptions): Promise<Access> {
    return this.#checker.check(lookupOf(account), Boolean(options?.fresh));
  }

  /** Opens a Paddle transaction. Send the buyer to its `checkoutUrl`. */
  async checkout(options: CheckoutOptions): Promise<api.Checkout> {
    const body: api.CheckoutRequest = { ...options, orgId: idOf("orgId", options.orgId) };
    return this.#http.request<api.Checkout>(this.#route("checkout"), "transactionId", PADDLE_TIMEOUT_MS, body);
  }

  /**
   * Has Paidup fetch a payment ahead of its webhook, and refreshes the cache. While `state` is `pending`, call again.
   * Anyone can name any transaction, so unlock by `access` and not by this.
   */
  async confirm(transactionId: string): Promise<Confirmation> {
    const body = { transaction_id: idOf("transactionId", transactionId) };
    const reply = await this.#http.request<api.Confirmation>("/api/access/confirm", "state", PADDLE_TIMEOUT_MS, body);
    const bought = answerFor(this.#app, reply) ?? noAccess();
    for (const orgId of new Set(bought.entitlements.map((it) => it.org_id))) await this.#refresh(orgId, bought);
    return { state: reply.state, entitlements: bought.entitlements };
  }

  /** A fresh link to Paddle's customer portal. If `shared`, the portal shows more than this org's purchases. */
  async portal({ orgId }: { orgId: Id }): Promise<api.Portal> {
    const body: api.PortalRequest = { orgId: idOf("orgId", orgId) };
    return this.#http.request<api.Portal>(this.#route("portal"), "url", PADDLE_TIMEOUT_MS, body);
  }

  /** Verifies a channel's message from its raw body, or throws. An `access.changed` refreshes the cache. */
  async verify(body: string | Uint8Array | ArrayBuffer, headers: RequestHeaders): Promise<Message> {
    if (!this.#verifier) throw new PaidupError("INVALID_OPTION", "webhookSecret is not set.");
    const message = verified(this.#verifier, body, headers);
    if (message.type === "access.changed" && !message.sample) {
      const data = message.data as AccessChanged;
      // Silence about this app is not a no: the channel may be narrowed to another.
      const answer = answerFor(this.#app, data);
      const news = answer && { at: Date.parse(message.timestamp), answers: [answer], version: data.version };
      await this.#checker.expire(data.account.org_id, news);
    }
    return message;
  }

  async #refresh(orgId: string | null | undefined, bought: Answer): Promise<void> {
    if (!orgId) return this.#checker.expire(undefined);
    const lookup = { field: "org_id", id: orgId };
    // The reply is about one transaction. As a fallback for the whole org, it only beats a no.
    const beatsLast = bought.active && !lastAnswer(await this.#cache.read(lookup), Date.now())?.active;
    await this.#checker.expire(orgId, beatsLast ? { at: Date.now(), answers: [bought] } : undefined);
    await this.#checker.check(lookup);
  }

  #route(action: string): string {
    return `/api/auth/app-entitlements/${encodeURIComponent(this.#app)}/${action}`;
  }
}

function occasionalWarning(): (error: PaidupError) => void {
  const warnedAt = new Map<string, number>();
  return ({ code, message }) => {
    if (Date.now() - (warnedAt.get(code) ?? 0) < 60_000) return;
    warnedAt.set(code, Date.now());
    console.warn(`paidup: ${message}`);
  };
}
