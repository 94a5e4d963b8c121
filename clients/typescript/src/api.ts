// Generated from Paidup's OpenAPI document by `npm run client-types`. Do not edit.

export type Limit = number | "unlimited";

export interface AppAccess {
  /** Neither the free plan nor an add-on makes it true. */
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

export type Reason = "active" | "trialing" | "ending" | "grace" | "purchased" | "past_due" | "paused" | "canceled" | "expired" | "refunded" | "chargeback" | "price_mismatch" | "unknown_status" | "granted" | "revoked" | (string & {});

export interface Entitlement {
  active: boolean;
  app_key?: string | null;
  customer_id?: string | null;
  /** When the deciding event occurred. */
  decided_at: Time;
  /** The event that decides. */
  event_id: string;
  grant_id: string | null;
  items: Array<Item>;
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
  /** True if any entitlement is active that gives more than add-ons. */
  active: boolean;
  /** An entry for each app that has plans, by its key. */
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
  /** True if any entitlement is active that gives more than add-ons. */
  active: boolean;
  /** An entry for each app that has plans, by its key. */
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
