// Paddle's events. A buyer's ids follow from their name: `ada` has `org_ada`, `ctm_ada` and `sub_ada`.

const START = Date.now();
const ITEMS = [
  {
    quantity: 5,
    price: { id: "pri_teams", product_id: "pro_teams", billing_cycle: { interval: "month", frequency: 1 } },
  },
];

/** Day 0 is when the tests started. */
export const day = (number) => new Date(START + number * 86_400_000).toISOString();

const period = (on) => ({ starts_at: day(on), ends_at: day(on + 30) });
const claims = (buyer) => ({ scope: "app_entitlement", org_id: `org_${buyer}`, app_key: "teams" });

function event(event_type, on, data) {
  const ids = { event_id: `evt_${data.id}`, notification_id: `ntf_${data.id}` };
  return { ...ids, event_type, occurred_at: day(on), data: { ...data, updated_at: day(on) } };
}

export function subscription(buyer, changes = {}) {
  return event("subscription.created", -20, {
    id: `sub_${buyer}`,
    customer_id: `ctm_${buyer}`,
    status: "active",
    items: ITEMS,
    current_billing_period: period(-20),
    custom_data: claims(buyer),
    ...changes,
  });
}

/** A subscription that names no owner. */
export function orphan(buyer) {
  return subscription(buyer, { custom_data: { scope: "app_entitlement", app_key: "teams" } });
}

export function payment(buyer, changes = {}) {
  return event("transaction.completed", -19, {
    id: `txn_${buyer}`,
    subscription_id: `sub_${buyer}`,
    customer_id: `ctm_${buyer}`,
    status: "completed",
    origin: "web",
    items: ITEMS,
    billing_period: period(-20),
    currency_code: "USD",
    details: { totals: { grand_total: "2900" } },
    custom_data: claims(buyer),
    ...changes,
  });
}

/** For 12,000 pounds, billed 50 days ago on 30 days' terms. */
export function invoice(buyer, changes = {}) {
  const { data } = payment(buyer, {
    status: "billed",
    collection_mode: "manual",
    billed_at: day(-50),
    invoice_number: `325-${buyer}`,
    billing_details: { payment_terms: { interval: "day", frequency: 30 }, purchase_order_number: `PO-${buyer}` },
    currency_code: "GBP",
    details: { totals: { grand_total: "1200000" } },
    ...changes,
  });
  return event("transaction.billed", -50, data);
}

export function business(buyer, name) {
  return event("business.created", -51, { id: `biz_${buyer}`, customer_id: `ctm_${buyer}`, name, contacts: [] });
}

export function refund(buyer) {
  return event("adjustment.updated", -2, {
    id: `adj_${buyer}`,
    transaction_id: `txn_${buyer}`,
    subscription_id: `sub_${buyer}`,
    customer_id: `ctm_${buyer}`,
    action: "refund",
    status: "approved",
    type: "full",
    currency_code: "USD",
    totals: { total: "2900" },
  });
}

export function customer(buyer, changes = {}) {
  return event("customer.created", -21, { id: `ctm_${buyer}`, email: `${buyer}@example.com`, ...changes });
}

/** An event that is none of Paidup's business. */
export function product(name) {
  return event("product.created", -1, { id: `pro_${name}` });
}

/** Seven deliveries: four good, one without an owner, one with a bad signature and one with none. */
export async function deliverEveryOutcome(paidup) {
  await paidup.deliverRejected(subscription("mallory"), "another secret");
  await paidup.deliverRejected(subscription("nobody"));
  await paidup.deliver(customer("ada"), subscription("ada"), payment("ada"), product("hat"), orphan("bob"));
}
