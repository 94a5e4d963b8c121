// The plans and their prices. A new buyer goes on to checkout, and a subscriber to the preview of a change.

import type { BillingSummary, PlanPrice, PricedPlan } from "paidup";
import { hidden, type Html, html, page } from "./html.ts";
import { capitalized, money, planName } from "./words.ts";

export function pricing(plans: PricedPlan[], summary: BillingSummary, interval: "month" | "year"): Response {
  const link = (to: string, text: string): Html =>
    html`<a href="/pricing?interval=${to}" ${to === interval && html`aria-current="true"`}>${text}</a>`;
  return page(
    "Pricing",
    html`<p class="choice">${link("month", "Monthly")} ${link("year", "Yearly")}
      <div class="plans">${plans.filter((it) => it.kind !== "add_on").map((it) => card(it, summary, interval))}</div>`,
  );
}

function card(plan: PricedPlan, summary: BillingSummary, interval: string): Html {
  const price = plan.prices.find((it) => it.interval === interval && it.frequency === 1);
  const cost = price
    ? html`<strong>${money(price.amount, price.currency_code)}</strong> a ${interval}
        ${"seats" in plan.per_unit && "per seat"}`
    : html`${plan.kind === "free" ? "No charge" : `Not sold by the ${interval}`}`;
  return html`<section aria-label="${planName(plan.plan_key)}">
    <h2>${planName(plan.plan_key)}</h2>
    <p>${cost}
    ${price?.trial_days && !summary.customer_id && html`<p>The first ${price.trial_days} days are free.`}
    <ul>
      ${Object.entries(plan.limits).map(([name, limit]) => html`<li>${capitalized(name)}: ${limit}`)}
      ${plan.features.map((name) => html`<li>${capitalized(name)}`)}
    </ul>
    ${price && offer(plan, price, summary)}
    ${plan.plan_key === summary.plan && html`<p><strong>Your plan</strong>`}
  </section>`;
}

function offer(plan: PricedPlan, price: PlanPrice, { subscription, actions }: BillingSummary): Html {
  if (subscription && !actions.includes("change")) return html`<p><a href="/billing">Manage billing</a>`;
  const [name, hasSeats] = [planName(plan.plan_key), "seats" in plan.per_unit];
  // A change keeps the quantity unless it names one, so a plan without seats names 1.
  const fields = html`${hidden({ plan: plan.plan_key, interval: price.interval })}
    ${hasSeats ? seatsField(subscription?.keeps?.quantity ?? subscription?.quantity ?? 1) : hidden({ quantity: 1 })}`;
  if (!subscription) {
    return html`<form method="post" action="/checkout">${fields} <button class="main">Buy ${name}</button></form>`;
  }
  const isBilled = subscription.plan === plan.plan_key && subscription.interval === price.interval;
  if (isBilled && !hasSeats) return html`<p><a href="/billing">Manage billing</a>`;
  return html`<form action="/billing/change">
    ${fields} <button class="main">${isBilled ? "Change seats" : `Choose ${name}`}</button>
  </form>`;
}

function seatsField(seats: number): Html {
  return html`<label>Seats <input type="number" name="quantity" value="${seats}" min="1" required></label>`;
}
