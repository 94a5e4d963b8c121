// The billing API. Options are in camel case, and replies are as the API gives them.

import { type Id, idOf } from "./account.js";
import type * as api from "./api.js";
import { snakeCased } from "./casing.js";
import type { Checker } from "./checker.js";
import { PaidupError } from "./error.js";
import { type Http, PADDLE_TIMEOUT_MS } from "./http.js";

/** Paidup may wait 30 s for its lock on the subscription, and then for several calls to Paddle. */
const WRITE_TIMEOUT_MS = 120_000;

export interface SubscriptionOptions {
  /** By default, the summary's. A page should send the id that it showed, so that a retry can't reach another. */
  subscriptionId?: string | undefined;
  /** Your own name for the user who asked, for the audit trail. */
  actor?: string | undefined;
}

/** What is left out stays as it is. */
export interface ChangeOptions extends SubscriptionOptions {
  plan?: string | undefined;
  interval?: api.BillingInterval | undefined;
  /** In place of `interval`. */
  priceId?: string | undefined;
  quantity?: number | undefined;
  /** The quantity of each add-on, by its plan's key. 0 removes one. */
  addOns?: Record<string, number> | undefined;
  /** The `due_now` that the buyer was shown. If the change now costs more, it throws `PRICE_CHANGED`. */
  expectedDueNow?: string | undefined;
}

export interface CancelOptions extends SubscriptionOptions {
  /** `period_end` by default. */
  when?: "period_end" | "now" | undefined;
}

export interface PauseOptions extends SubscriptionOptions {
  /** Without it, the pause lasts until `resume`. */
  resumeAt?: Date | string | undefined;
}

/**
 * `plans` and `summary` take a key of scope `access` too, and the rest need one of scope `billing`. Nothing is retried.
 * After `UNAVAILABLE` or `OUTCOME_UNKNOWN` a change may have been made, and sending it again doesn't charge twice.
 */
export class Billing {
  readonly #app: string;
  readonly #http: Http;
  readonly #checker: Checker;

  constructor(app: string, http: Http, checker: Checker) {
    this.#app = app;
    this.#http = http;
    this.#checker = checker;
  }

  /** The app's plans with their prices, lowest rank first. */
  async plans(): Promise<api.PricedPlan[]> {
    const at = Date.now();
    const { plans } = await this.#http.request<api.PricingPlans>(this.#route("plans"), "plans", PADDLE_TIMEOUT_MS);
    await this.#checker.freePlan.learnFromList(plans, at);
    return plans;
  }

  /** All that a billing page shows. It is never cached, and throws in an outage. */
  async summary(orgId: Id): Promise<api.BillingSummary> {
    return this.#http.request<api.BillingSummary>(this.#orgRoute(orgId), "actions", PADDLE_TIMEOUT_MS);
  }

  /** What `change` would cost. It changes nothing. */
  async preview(orgId: Id, change: ChangeOptions): Promise<api.ChangePreview> {
    return this.#post<api.ChangePreview>(orgId, "preview", "due_now", change);
  }

  /** Changes the plan, interval, quantity or add-ons, and may charge the saved card. */
  change(orgId: Id, change: ChangeOptions): Promise<api.BillingChange> {
    return this.#write(orgId, "change", change);
  }

  /** Cancels, with no refund. */
  cancel(orgId: Id, options?: CancelOptions): Promise<api.BillingChange> {
    return this.#write(orgId, "cancel", options);
  }

  /** Pauses at the period's end. */
  pause(orgId: Id, options?: PauseOptions): Promise<api.BillingChange> {
    return this.#write(orgId, "pause", options);
  }

  /** Takes back a scheduled cancel or pause. It never charges. */
  undo(orgId: Id, options?: SubscriptionOptions): Promise<api.BillingChange> {
    return this.#write(orgId, "undo", options);
  }

  /** Resumes a paused subscription now, which starts and charges a new period. */
  resume(orgId: Id, options?: SubscriptionOptions): Promise<api.BillingChange> {
    return this.#write(orgId, "resume", options);
  }

  /** A checkout that updates the card, and pays what is overdue. Afterwards, `confirm` its transaction. */
  async paymentMethod(orgId: Id, options?: SubscriptionOptions): Promise<api.PaymentMethodCheckout> {
    return this.#post<api.PaymentMethodCheckout>(orgId, "payment-method", "transaction_id", options);
  }

  /** A short-lived link to the invoice of one of the org's payments. */
  async invoice(orgId: Id, transactionId: string): Promise<api.InvoiceLink> {
    const body = { transactionId: idOf("transactionId", transactionId) };
    return this.#post<api.InvoiceLink>(orgId, "invoice", "url", body);
  }

  async #write(orgId: Id, action: string, options?: object): Promise<api.BillingChange> {
    const org = idOf("orgId", orgId);
    try {
      const reply = await this.#post<api.BillingChange>(org, action, "changed", options);
      await this.#checker.expire(org);
      return reply;
    } catch (error) {
      // The change may have been made although its reply was lost.
      await this.#checker.forget(org);
      throw error;
    }
  }

  #post<T>(orgId: Id, action: string, field: keyof T, options: object = {}): Promise<T> {
    requireWritable(options);
    return this.#http.request<T>(`${this.#orgRoute(orgId)}/${action}`, field, WRITE_TIMEOUT_MS, snakeCased(options));
  }

  #orgRoute(orgId: Id): string {
    const org = idOf("orgId", orgId);
    // However they are escaped, `fetch` takes these for steps along the path.
    if (org === "." || org === "..") throw new PaidupError("INVALID_REQUEST", `orgId can't be "${org}" in a URL.`);
    return this.#route(`orgs/${encodeURIComponent(org)}`);
  }

  #route(rest: string): string {
    return `/api/billing/${encodeURIComponent(this.#app)}/${rest}`;
  }
}

/** JSON would turn `NaN` or a bad date into null, which Paidup takes for an option that was left out. */
function requireWritable(options: unknown): void {
  if (typeof options !== "object" || !options || Array.isArray(options) || options instanceof Date) {
    throw new PaidupError("INVALID_REQUEST", "The options must be an object of named fields.");
  }
  for (const [name, value] of Object.entries(options)) {
    if ((typeof value === "number" || value instanceof Date) && !Number.isFinite(Number(value))) {
      throw new PaidupError("INVALID_REQUEST", `${name} can't be ${value}.`);
    }
  }
}
