/// <reference lib="esnext.disposable" preserve="true" />

import { type Id, idOf } from "../account.js";
import type * as api from "../api.js";
import { camelCased, snakeCased } from "../casing.js";
import type { Paidup } from "../client.js";
import { PaidupError } from "../error.js";
import type { Admin } from "./admin.js";
import { UncachedClient } from "./uncached.js";

export interface PriceOptions {
  /** In the currency's smallest unit, such as cents. */
  amount: string | number;
  interval: api.BillingInterval;
  /** How many intervals a billing period has. 1 by default. */
  frequency?: number | undefined;
  trialDays?: number | undefined;
  productId?: string | undefined;
  currencyCode?: string | undefined;
  status?: "active" | "archived" | undefined;
  name?: string | undefined;
}

/** Without `email` or `customerId`, the buyer is ORG@example.com. */
export interface SubscribeOptions extends Omit<api.CheckoutRequest, "orgId"> {
  /** By default, the app that `client` is for. */
  appKey?: string | undefined;
  /** Issues an invoice in place of charging a card. It stays open until `pay` is called. */
  invoice?: InvoiceTerms | undefined;
}

export interface InvoiceTerms {
  /** How long after it is issued each invoice falls due. 30 by default. */
  termsDays?: number | undefined;
  company?: string | undefined;
  purchaseOrderNumber?: string | undefined;
}

export interface Payment {
  transactionId: string;
  /** Null for a one-time price. */
  subscriptionId: string | null;
  customerId: string;
}

export interface Adjustment {
  adjustmentId: string;
  transactionId: string;
}

/** A sync finds what was `dropped`. What was `held` is sent when the mode changes. */
export type DeliveryMode = "normal" | "shuffled" | "duplicated" | "dropped" | "held";

/**
 * A Paidup with a local Paddle inside it. Each call returns once Paidup has stored the webhooks that it caused. If the
 * `forward` handler failed on one of them, the call has still happened, and throws `FORWARD_FAILED`.
 */
export class Emulator {
  readonly url: string;
  /** An API key of scope `billing`, for the app under test. */
  readonly key: string;
  /** For Paddle's SDK, which takes `url` as its `environment`. */
  readonly paddle: { readonly url: string; readonly key: string };
  readonly #admin: Admin;
  readonly #namedApp: string | undefined;
  readonly #release: () => Promise<void>;
  #catalogApps: string[] = [];
  readonly #clients = new Map<string, Paidup>();
  #stopped: Promise<void> | undefined;

  private constructor(admin: Admin, key: string, app: string | undefined, release: () => Promise<void>) {
    this.url = admin.url;
    this.key = key;
    this.paddle = { url: `${admin.url}/emulator/paddle`, key: admin.secret };
    this.#admin = admin;
    this.#namedApp = app;
    this.#release = release;
  }

  /** Tests call `startEmulator` or `connectEmulator` instead. */
  static async open(admin: Admin, key: string, app: string | undefined, stop: () => Promise<void>): Promise<Emulator> {
    const emulator = new Emulator(admin, key, app, stop);
    await emulator.#readApps();
    return emulator;
  }

  /** A client with no cache, which throws in an outage. */
  get client(): Paidup {
    const app = this.#app();
    const client = this.#clients.get(app) ?? new UncachedClient(this.url, this.key, app);
    this.#clients.set(app, client);
    return client;
  }

  /** Defines or replaces a price. One that the catalog lists and nobody has defined costs $10 a month. */
  async setPrice(id: string, price: PriceOptions): Promise<void> {
    const amount = typeof price.amount === "number" ? String(price.amount) : price.amount;
    await this.#admin.control("PUT", `/prices/${segment("The price's id", id)}`, snakeCased({ ...price, amount }));
  }

  async setDiscount(code: string, percent: number): Promise<void> {
    await this.#admin.control("PUT", `/discounts/${segment("The discount's code", code)}`, { percent });
  }

  /** Opens a checkout for the org, and pays it or makes it an invoice. */
  async subscribe(orgId: Id, options: SubscribeOptions = {}): Promise<Payment> {
    const body = { ...options, appKey: options.appKey ?? this.#app(), orgId: idOf("orgId", orgId) };
    return camelCased(await this.#admin.control("POST", "/subscribe", body));
  }

  /** Pays a checkout, an invoice or an overdue renewal. `email` is what the buyer types if a checkout names nobody. */
  pay(transactionId: string, buyer: { email?: string | undefined } = {}): Promise<Payment> {
    return this.#onTransaction(transactionId, "pay", buyer);
  }

  /** Refunds a payment in full, or approves its pending refund. */
  refund(transactionId: string): Promise<Adjustment> {
    return this.#onTransaction(transactionId, "refund");
  }

  chargeback(transactionId: string): Promise<Adjustment> {
    return this.#onTransaction(transactionId, "chargeback");
  }

  /** Makes the customer's later charges fail, or work again. An overdue payment is retried once a day. */
  async declineCard(customerId: string, declines = true): Promise<void> {
    await this.#admin.control("PUT", `/customers/${segment("customerId", customerId)}/card`, { declines });
  }

  /** Moves the emulator's clock on, by whole days or a fraction, and gives the new time. */
  async advance(days: number): Promise<Date> {
    return new Date((await this.#admin.control<{ now: string }>("POST", "/clock", { advance_days: days })).now);
  }

  async now(): Promise<Date> {
    return new Date((await this.#admin.control<{ now: string }>("GET", "/clock")).now);
  }

  async setDelivery(mode: DeliveryMode): Promise<void> {
    await this.#admin.control("PUT", "/delivery", { mode });
  }

  /** Has Paidup fetch the events whose webhooks it missed, and tells how many there were. */
  sync(): Promise<{ examined: number; recovered: number }> {
    return this.#admin.api("POST", "/sync?wait=240");
  }

  /** Forgets every account, and resets the clock and the delivery mode. The catalog, prices and keys stay. */
  async reset(): Promise<void> {
    await this.#admin.control("POST", "/reset", {});
  }

  /** Calls a route under /api/admin/platform, such as `/grants/ID`, and gives the reply's `data`. */
  async admin<T = unknown>(method: string, path: string, body?: unknown): Promise<T> {
    const route = path.replace(/^\/?(api\/admin\/platform\/)?/, "/");
    const data = await this.#admin.api<T>(method, route, body);
    if (/^\/(apps|catalog)/.test(route)) await this.#readApps();
    return data;
  }

  /** It is safe to call this twice. */
  stop(): Promise<void> {
    return (this.#stopped ??= this.#release());
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.stop();
  }

  async #onTransaction<T>(id: string, action: string, body: object = {}): Promise<T> {
    const path = `/transactions/${segment("transactionId", id)}/${action}`;
    return camelCased(await this.#admin.control("POST", path, body));
  }

  async #readApps(): Promise<void> {
    const { apps } = await this.#admin.api<{ apps: { app_key: string }[] }>("GET", "/apps");
    this.#catalogApps = apps.map((it) => it.app_key);
  }

  #app(): string {
    const [only, ...others] = this.#namedApp ? [this.#namedApp] : this.#catalogApps;
    if (only && others.length === 0) return only;
    const problem = only ? `has several apps (${this.#catalogApps.join(", ")})` : "has no app";
    throw new PaidupError("INVALID_OPTION", `The emulator's catalog ${problem}, so name one with the option app.`);
  }
}

function segment(name: string, id: string): string {
  return encodeURIComponent(idOf(name, id));
}
