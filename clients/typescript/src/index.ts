export type { Access, Source } from "./access.js";
export type { Account } from "./account.js";
export type {
  BillingAction,
  BillingChange,
  BillingInterval,
  BillingPayment,
  BillingSubscription,
  BillingSummary,
  ChangePreview,
  Checkout,
  CollectionMode,
  Entitlement,
  InvoiceLink,
  Item,
  KeptPlan,
  OpenInvoice,
  PaymentMethodCheckout,
  PaymentState,
  PlanPrice,
  Portal,
  PricedPlan,
  Provider,
  Reason,
} from "./api.js";
export type { Billing, CancelOptions, ChangeOptions, PauseOptions, SubscriptionOptions } from "./billing.js";
export { type AccessOptions, type CheckoutOptions, type Confirmation, type Options, Paidup } from "./client.js";
export { PaidupError } from "./error.js";
export type { AccessChanged, Message, MessageAccount, RequestHeaders, TrialEnding } from "./message.js";
export { MemoryStore, type Store } from "./store.js";
