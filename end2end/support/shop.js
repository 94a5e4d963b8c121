// A shop with plans and prices, and buyers whose accounts need attention.

import { expect } from "@playwright/test";
import { customer, day, orphan, payment, refund, subscription } from "./events.js";

function price(key, name, amount, interval) {
  const unit_price = { amount: String(amount), currency_code: "USD" };
  const billing_cycle = { interval, frequency: 1 };
  return { id: `pri_${key}`, product_id: `pro_${name}`, product: { name }, unit_price, billing_cycle };
}

export const PRICES = {
  pro: price("pro", "Pro", 900, "month"),
  yearly: price("yearly", "Pro", 9000, "year"),
  teams: price("teams", "Team", 2900, "month"),
};

/** What to give `subscription` or `payment` for it to be at that price. */
export function buying({ product, ...price }, quantity = 1) {
  return { items: [{ quantity, price, product }] };
}

/** The app `teams`, with the plans Free, Pro and Team. The yearly price is in none. */
export async function addPlans(paidup) {
  await paidup.admin("PUT", "/apps/teams", { name: "Notes" });
  const put = (key, plan) => paidup.admin("PUT", `/apps/teams/plans/${key}`, plan);
  await put("free", { name: "Free", kind: "free", features: ["export"], limits: { projects: 3 } });
  await put("pro", { name: "Pro", rank: 1, price_ids: ["pri_pro"], features: ["api"], limits: { projects: 20 } });
  const team = { features: ["api", "sso"], limits: { projects: "unlimited" }, per_unit: { seats: 1 } };
  await put("team", { name: "Team", rank: 2, price_ids: ["pri_teams"], ...team });
}

/** Each gives the events of a buyer with one finding, once the plans are there and someone has an owner. */
export const FINDINGS = {
  no_owner: (buyer) => [orphan(buyer)],
  unlisted: (buyer) => [subscription(buyer, { ...buying(PRICES.yearly), custom_data: { org_id: `org_${buyer}` } })],
  billed_without_access: (buyer) => [subscription(buyer), payment(buyer), refund(buyer)],
  billed_twice: (buyer) => [subscription(buyer), subscription(buyer, { id: `sub_${buyer}_again` })],
  renewal_missing: (buyer) => {
    const event = subscription(buyer, { current_billing_period: { starts_at: day(-50), ends_at: day(-20) } });
    return [{ ...event, occurred_at: day(-50), data: { ...event.data, updated_at: day(-50) } }];
  },
};

export async function deliverFinding(paidup, kind, buyer) {
  await paidup.deliver(customer(buyer), ...FINDINGS[kind](buyer));
}

/** Waits until the standings have that many accounts for the query. */
export async function standings(paidup, total, query = "") {
  const page = () => paidup.admin("GET", `/standings?${query}`);
  await expect.poll(page).toMatchObject({ total, percent_projected: null });
}
