// Generated from Paidup's OpenAPI document by `npm run client-types`. Do not edit.

export type Limit = number | "unlimited";

export interface AppAccess {
  /** The free plan, add-ons and negotiated terms don't make it true. */
  active: boolean;
  /** Sorted. */
  features: Array<string>;
  limits: Record<string, Limit>;
  /** The highest active paid plan, else the free one. */
  plan: string | null;
}

export type Time = string;

export interface Item {
  price_id?: string | null;
  product_id?: string | null;
  quantity: number;
}

export type Provider = "paddle" | "waffo" | "manual" | (string & {});

export type Reason = "active" | "trialing" | "ending" | "grace" | "purchased" | "past_due" | "paused" | "canceled" | "expired" | "refunded" | "chargeback" | "price_mismatch" | "unknown_status" | "granted" | "revoked" | "no_paid_plan" | (string & {});

export interface Entitlement {
  active: boolean;
  app_key?: string | null;
  customer_id?: string | null;
  /** When the deciding event occurred. */
  decided_at: Time;
  /** The event that decides. */
  event_id: string;
  /** Only on a grant of negotiated terms, which never makes `active` true of an app or an account. */
  features?: Array<string>;
  grant_id: string | null;
  items: Array<Item>;
  /** Only on a grant of negotiated terms. */
  limits?: Record<string, Limit>;
  org_id?: string | null;
  past_due_since?: Time | null;
  period_end?: Time | null;
  /** The keys of the plans that it gives, or gave. */
  plans: Array<string>;
  provider: Provider;
  reason: Reason;
  subscription_id?: string | null;
  transaction_id?: string | null;
  /** When access ends if nothing more arrives. */
  until?: Time | null;
}

export interface Access {
  /** True if any entitlement is active that gives more than add-ons or negotiated terms. */
  active: boolean;
  /** An entry for each app that has plans, or of which the account has negotiated terms, by its key. */
  apps: Record<string, AppAccess>;
  entitlements: Array<Entitlement>;
}

export interface Checkout {
  checkoutUrl?: string | null;
  isReactivation: boolean;
  provider: Provider;
  transactionId: string;
}

export type BillingInterval = "day" | "week" | "month" | "year" | "once";

export interface CheckoutRequest {
  /** The quantity of each add-on, by its plan's key. */
  addOns?: Record<string, number> | null;
  /** More fields for the transaction's `custom_data`. */
  customData?: Record<string, unknown> | null;
  /** The buyer, in place of `email`. Not for members. */
  customerId?: string | null;
  /** A discount's code. An admin may give its id. */
  discount?: string | null;
  /** The buyer, who is found or created at the provider. A member may give only their own. */
  email?: string | null;
  /** Which of the plan's prices to sell, of those with a frequency of 1. */
  interval?: BillingInterval | null;
  orgId?: string | null;
  /** By default, the app's own prices are sold, or else those of its lowest paid plan. */
  plan?: string | null;
  /** By default, the first of the plan's prices that the provider has for sale. */
  priceId?: string | null;
  /** 1 by default. */
  quantity?: number | null;
}

export type PaymentState = "completed" | "pending" | "unpaid";

export interface Confirmation {
  /** True if any entitlement is active that gives more than add-ons or negotiated terms. */
  active: boolean;
  /** An entry for each app that has plans, or of which the account has negotiated terms, by its key. */
  apps: Record<string, AppAccess>;
  entitlements: Array<Entitlement>;
  state: PaymentState;
}

export interface Portal {
  /** The portal also shows what this customer pays for outside this org. */
  shared: boolean;
  url: string;
}

export interface PortalRequest {
  orgId?: string | null;
}

export type PlanKind = "paid" | "add_on" | "free";

export interface PlanPrice {
  /** Of one unit. */
  amount: string;
  currency_code: string;
  /** How many intervals one period has. */
  frequency: number;
  interval: BillingInterval;
  price_id: string;
  trial_days?: number | null;
}

export interface PricedPlan {
  /** Makes a one-time price a pass, which ends. */
  days?: number | null;
  features: Array<string>;
  kind: PlanKind;
  limits: Record<string, Limit>;
  name?: string | null;
  /** Times the quantity bought, added to `limits`. */
  per_unit: Record<string, number>;
  plan_key: string;
  price_ids: Array<string>;
  product_ids: Array<string>;
  /** Of several active paid plans, the highest is the account's. Ties go by key. */
  rank: number;
  /** They still give the plan to whoever has them, and are no longer sold. */
  retired_price_ids: Array<string>;
  /** Those that checkout would sell, in the order of `price_ids`. */
  prices: Array<PlanPrice>;
}

export interface PricingPlans {
  /** Lowest rank first. */
  plans: Array<PricedPlan>;
}

export type BillingAction = "change" | "cancel" | "pause" | "undo" | "resume" | "payment-method";

export interface OpenInvoice {
  company?: string | null;
  currency_code?: string | null;
  /** `null` unless it is overdue, and 0 on the day that it falls due. */
  days_overdue?: number | null;
  due_at?: Time | null;
  /** The provider may give it only some time after billing. */
  number?: string | null;
  provider: Provider;
  purchase_order_number?: string | null;
  subscription_id?: string | null;
  /** What is left to pay after credit, in the currency's smallest unit. */
  total?: string | null;
  transaction_id: string;
}

export interface BillingPayment {
  currency_code: string;
  paid_at: Time;
  /** A refund waits for the provider's approval. */
  refund_pending: boolean;
  /** It was refunded in full, or charged back. */
  refunded: boolean;
  /** Before any credit. */
  total: string;
  transaction_id: string;
}

export type CollectionMode = "automatic" | "manual";

export interface KeptPlan {
  add_ons: Record<string, number>;
  plan?: string | null;
  quantity?: number | null;
  until: Time;
}

export type SubscriptionStatus = "trialing" | "active" | "past_due" | "paused" | "canceled";

export interface BillingSubscription {
  /** By the plan's key. */
  add_ons: Record<string, number>;
  cancels_at?: Time | null;
  collection_mode: CollectionMode;
  /** How many intervals one period has. */
  frequency?: number | null;
  id: string;
  interval?: BillingInterval | null;
  /** Set while a downgrade waits for the period's end. */
  keeps?: KeptPlan | null;
  pauses_at?: Time | null;
  /** What it is billed for. `null` if it has only add-ons, or a price that is in no plan. */
  plan?: string | null;
  provider: Provider;
  quantity?: number | null;
  /** `null` while it is paused, or set to cancel or pause. */
  renews_at?: Time | null;
  resumes_at?: Time | null;
  status: SubscriptionStatus;
  trial_ends_at?: Time | null;
}

export interface BillingSummary {
  /** The routes that would do something now. */
  actions: Array<BillingAction>;
  customer_id?: string | null;
  /** The first to be due comes first. */
  open_invoices: Array<OpenInvoice>;
  /** The newest 100 that cost something, newest first. */
  payments: Array<BillingPayment>;
  /** As an access check gives it, so while a downgrade waits it is the plan that is kept. */
  plan?: string | null;
  subscription?: BillingSubscription | null;
}

export interface BillingChange {
  /** The routes that would do something now. */
  actions: Array<BillingAction>;
  customer_id?: string | null;
  /** The first to be due comes first. */
  open_invoices: Array<OpenInvoice>;
  /** The newest 100 that cost something, newest first. */
  payments: Array<BillingPayment>;
  /** As an access check gives it, so while a downgrade waits it is the plan that is kept. */
  plan?: string | null;
  subscription?: BillingSubscription | null;
  /** False if it already was as the request says, so that nothing was sent. */
  changed: boolean;
}

export type Effective = "period_end" | "now";

export interface ChangePreview {
  /** What goes to the customer's balance, for later payments. */
  credit: string;
  currency_code: string;
  due_now: string;
  effective: Effective;
  next_billed_at?: Time | null;
  /** Before any credit. `null` while it is set to cancel or pause. */
  next_total?: string | null;
}

export interface PaymentMethodCheckout {
  transaction_id: string;
  /** `null` if Paddle gives none. Paddle.js can still open the transaction. */
  url?: string | null;
}

export interface InvoiceLink {
  /** Of the PDF. It lasts an hour. */
  url: string;
}

export interface ChangeRequest {
  /** The app's own name for its user, for the audit trail. */
  actor?: string | null;
  /** By the plan's key. A quantity of 0 removes it. */
  add_ons?: Record<string, number> | null;
  /** The `due_now` that the buyer was shown. If it is more by now, nothing is changed. */
  expected_due_now?: string | null;
  /** The plan's price of that interval, with a frequency of 1. */
  interval?: BillingInterval | null;
  plan?: string | null;
  price_id?: string | null;
  quantity?: number | null;
  /** Another than the summary's. */
  subscription_id?: string | null;
}

export interface CancelRequest {
  /** The app's own name for its user, for the audit trail. */
  actor?: string | null;
  /** Another than the summary's. */
  subscription_id?: string | null;
  /** `period_end` by default. A paused or past-due subscription is always canceled now. */
  when?: Effective | null;
}

export interface PauseRequest {
  /** The app's own name for its user, for the audit trail. */
  actor?: string | null;
  /** Without it, the pause has no end. */
  resume_at?: Time | null;
  /** Another than the summary's. */
  subscription_id?: string | null;
}

export interface SubscriptionRequest {
  /** The app's own name for its user, for the audit trail. */
  actor?: string | null;
  /** Another than the summary's. */
  subscription_id?: string | null;
}

export interface InvoiceRequest {
  /** Accepted as on the other routes. Reading an invoice is not in the audit trail. */
  actor?: string | null;
  /** If it is given, it must be one of the org's. */
  subscription_id?: string | null;
  transaction_id: string;
}
