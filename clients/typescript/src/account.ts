import { PaidupError } from "./error.js";

export type Id = string | number | bigint;

/** An org's id, or one of an account's other names. */
export type Account =
  | Id
  | { orgId: Id }
  | { customerId: string }
  | { email: string }
  | { subscriptionId: string }
  | { transactionId: string };

/** An account, as the API names it. */
export interface Lookup {
  field: string;
  id: string;
}

const FIELDS = new Map([
  ["orgId", "org_id"],
  ["customerId", "customer_id"],
  ["email", "email"],
  ["subscriptionId", "subscription_id"],
  ["transactionId", "transaction_id"],
]);

export function lookupOf(account: Account): Lookup {
  const named = typeof account === "object" && account !== null ? account : { orgId: account };
  const [[name, value] = [""], ...others] = Object.entries(named).filter(([, value]) => value !== undefined);
  const field = FIELDS.get(name);
  if (!field || others.length > 0) {
    throw new PaidupError("INVALID_REQUEST", `Name the account by exactly one of ${[...FIELDS.keys()].join(", ")}.`);
  }
  const id = idOf(name, value);
  return { field, id: field === "email" ? id.trim().toLowerCase() : id };
}

/** Refuses what would otherwise be asked about as "null", or as a rounded number that is another account's. */
export function idOf(name: string, value: unknown): string {
  if (typeof value === "bigint" || Number.isSafeInteger(value)) return String(value);
  if (typeof value === "string" && value.trim() && !/\p{Surrogate}/u.test(value)) return value;
  throw new PaidupError("INVALID_REQUEST", `${name} must be well-formed text that is not blank, or a safe integer.`);
}
