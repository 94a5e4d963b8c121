// Made-up Paddle subscription events, with the fields, and so about the size, of real ones.
import { randomBytes, randomInt, randomUUID } from "node:crypto";

export const EVENTS_PER_ACCOUNT = 5;
const MONTH_MS = 30 * 24 * 3_600_000;

/** The fields that are read back. */
export interface SubscriptionEvent {
  event_id: string;
  event_type: string;
  data: { custom_data: { org_id: string } };
}

export interface Subscription {
  id: string;
  customer_id: string;
  updated_at: string;
  current_billing_period: object;
  items: { quantity: number; price: { id: string } }[];
  custom_data: object;
}

const newId = (prefix: string): string => `${prefix}_01${randomBytes(12).toString("hex")}`;
const iso = (milliseconds: number): string => new Date(milliseconds).toISOString();

function item(name: string, amount: number, quantity: number, priceId = newId("pri")): object {
  const product_id = newId("pro");
  const since = iso(Date.now() - 12 * MONTH_MS);
  const record = { status: "active", custom_data: null, import_meta: null, created_at: since, updated_at: since };
  return {
    status: "active",
    quantity,
    recurring: true,
    trial_dates: null,
    created_at: since,
    updated_at: since,
    previously_billed_at: iso(Date.now()),
    next_billed_at: iso(Date.now() + MONTH_MS),
    price: {
      id: priceId,
      product_id,
      type: "standard",
      name: `${name}, monthly`,
      description: `${name}, billed on the same day of each month`,
      tax_mode: "account_setting",
      billing_cycle: { interval: "month", frequency: 1 },
      trial_period: null,
      unit_price: { amount: String(amount), currency_code: "EUR" },
      unit_price_overrides: [],
      quantity: { minimum: 1, maximum: 500 },
      ...record,
    },
    product: {
      id: product_id,
      type: "standard",
      name,
      description: `${name} for a whole team, with shared projects, a year of history and help on working days.`,
      tax_category: "saas",
      image_url: `https://shop.example.com/images/${product_id}.png`,
      ...record,
    },
  };
}

export const SEATS_PRICE = newId("pri");
export const SEATS = 8;
const items = [item("Workspace seats", 1200, SEATS, SEATS_PRICE), item("Extra storage", 900, 1)];

/** One subscription's events, a second apart and all in the past. */
export function history(orgId: string, count: number): string[] {
  const start = Date.now() - count * 1000;
  const subscription = {
    id: newId("sub"),
    status: "active",
    customer_id: newId("ctm"),
    address_id: newId("add"),
    business_id: null,
    currency_code: "EUR",
    collection_mode: "automatic",
    billing_details: null,
    billing_cycle: { interval: "month", frequency: 1 },
    current_billing_period: { starts_at: iso(start), ends_at: iso(start + MONTH_MS) },
    created_at: iso(start),
    started_at: iso(start),
    first_billed_at: iso(start),
    next_billed_at: iso(start + MONTH_MS),
    paused_at: null,
    canceled_at: null,
    scheduled_change: null,
    discount: null,
    items,
    custom_data: { scope: "app_entitlement", org_id: orgId, app_key: "workspace" },
  };
  return Array.from({ length: count }, (_, step) => {
    const occurred_at = iso(start + step * 1000);
    return JSON.stringify({
      event_id: newId("evt"),
      event_type: step === 0 ? "subscription.created" : "subscription.updated",
      occurred_at,
      notification_id: newId("ntf"),
      data: { ...subscription, updated_at: occurred_at },
    });
  });
}

/** Distinct events of many small accounts, out of order. */
export function traffic(count: number): string[] {
  const shuffled: string[] = [];
  while (shuffled.length < count) {
    for (const body of history(randomUUID(), Math.min(EVENTS_PER_ACCOUNT, count - shuffled.length))) {
      const place = randomInt(shuffled.length + 1);
      shuffled.push(shuffled[place] ?? body);
      shuffled[place] = body;
    }
  }
  return shuffled;
}

/** Payments for the subscription's own items. */
export function payments(subscription: Subscription, count: number): string[] {
  const { id: subscription_id, customer_id, custom_data, current_billing_period: billing_period } = subscription;
  const items = subscription.items.map(({ price, quantity }) => ({ price, quantity }));
  const bought = { origin: "subscription_recurring", items, billing_period };
  return completed(count, 10_500, { ...bought, subscription_id, customer_id, custom_data });
}

/** Usage that is billed on the subscription which `event` is about, each charge as a payment of its own. */
export function charges(event: string, count: number): string[] {
  const { id, customer_id, custom_data } = (JSON.parse(event) as { data: Record<string, unknown> }).data;
  const price = { id: newId("pri"), product_id: newId("pro"), name: "Usage", billing_cycle: null };
  const bought = { origin: "subscription_charge", items: [{ quantity: 1, price }] };
  return completed(count, 100, { ...bought, subscription_id: id, customer_id, custom_data });
}

function completed(count: number, amount: number, fields: object): string[] {
  const totals = { subtotal: String(amount), tax: "0", total: String(amount), grand_total: String(amount) };
  return Array.from({ length: count }, () => {
    const at = iso(Date.now());
    const payment = { id: newId("txn"), status: "completed", billed_at: at, updated_at: at };
    return JSON.stringify({
      event_id: newId("evt"),
      event_type: "transaction.completed",
      occurred_at: at,
      notification_id: newId("ntf"),
      data: { ...payment, currency_code: "EUR", details: { totals }, ...fields },
    });
  });
}
