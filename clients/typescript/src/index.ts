export type { Access, Source } from "./access.js";
export type { Account } from "./account.js";
export type { Checkout, Entitlement, Item, PaymentState, Portal, Provider, Reason } from "./api.js";
export { type AccessOptions, type CheckoutOptions, type Confirmation, type Options, Paidup } from "./client.js";
export { PaidupError } from "./error.js";
export type { AccessChanged, Message, RequestHeaders } from "./message.js";
export { MemoryStore, type Store } from "./store.js";
