// Everything that can happen in an emulator, so that it sends every type of event.
import assert from "node:assert/strict";
import { THIRTY_DAYS, TRIAL, item, unique, usd } from "./shop.js";

const NOW = { effectiveFrom: "immediately" };

/** Presses Decline as a browser would. */
async function decline(checkoutUrl) {
  const page = await (await fetch(checkoutUrl)).text();
  const [, name, value] = page.match(/<button[^>]*name="([^"]+)"[^>]*value="([^"]+)"[^>]*>\s*Decline/);
  const reply = await fetch(checkoutUrl, { method: "POST", body: new URLSearchParams({ [name]: value }) });
  assert.match(await reply.text(), /declined/);
}

export async function tellStory({ emulator, paddle, shop }) {
  const { subscriptions, transactions } = paddle;
  const price = (cents, more) => shop.price(cents, { name: "A plan", billingCycle: THIRTY_DAYS, ...more });
  const [small, large, withTrial] = [await price(900), await price(3000), await price(1000, { trialPeriod: TRIAL })];
  const once = await price(5000, { billingCycle: null });
  await paddle.prices.update(small.id, { unitPrice: usd(1000) });
  await paddle.prices.update(withTrial.id, { name: "A plan with a trial" });
  const discount = await shop.discount({ recur: true, restrictTo: [small.id] });
  await paddle.discounts.update(discount.id, { amount: "10" });

  // A stranger's checkout, a declined one, and one that is abandoned.
  const draft = await shop.transaction([item(small), item(once)], { customData: { org_id: "acme" } });
  const first = await emulator.pay(draft.id, { email: `${unique()}@example.com` });
  await paddle.customers.update(first.customer_id, { name: "Renamed" });
  const declined = await shop.transaction([item(small)], { ...(await shop.buyer()), discountId: discount.id });
  await decline(declined.checkout.url);
  const second = await emulator.pay(declined.id);
  await transactions.update((await shop.transaction([item(once)])).id, { status: "canceled" });

  // One invoice is paid and one is withdrawn.
  const buyer = await shop.buyer();
  const contacts = [{ name: "Payables", email: `${unique()}@example.com` }];
  const business = await paddle.businesses.create(buyer.customerId, { name: "A company", contacts });
  await paddle.businesses.update(buyer.customerId, business.id, { taxIdentifier: "GB123456789" });
  await emulator.pay((await shop.invoice([item(large, 10)], { ...buyer, businessId: business.id })).id);
  await transactions.update((await shop.invoice([item(once)])).id, { status: "canceled" });

  // A trial converts, and of two failed renewals one is recovered.
  const trial = await shop.subscribed([item(withTrial)]);
  for (const { customer_id } of [first, second]) await emulator.setCard(customer_id, true);
  await emulator.advance(31);
  await emulator.setCard(first.customer_id, false);
  await emulator.advance(1);

  const id = first.subscription_id;
  await emulator.pay((await subscriptions.getPaymentMethodChangeTransaction(id)).id);
  for (const [plan, prorationBillingMode] of [
    [large, "prorated_immediately"],
    [small, "prorated_immediately"],
    [large, "prorated_next_billing_period"],
  ]) {
    await subscriptions.update(id, { items: [item(plan)], prorationBillingMode });
  }
  await emulator.setCard(first.customer_id, true);
  const unpaid = { prorationBillingMode: "prorated_immediately", onPaymentFailure: "apply_change" };
  await subscriptions.update(id, { items: [item(large, 5)], ...unpaid });
  await emulator.pay((await subscriptions.getPaymentMethodChangeTransaction(id)).id);
  await subscriptions.pause(trial.id, NOW);
  await subscriptions.resume(trial.id, NOW);
  await subscriptions.cancel(trial.id, { effectiveFrom: "next_billing_period" });

  await paddle.adjustments.create({ action: "refund", type: "full", transactionId: draft.id, reason: "A test" });
  await emulator.control("POST", `/transactions/${draft.id}/refund`, {});
  await emulator.control("POST", `/transactions/${declined.id}/chargeback`, {});
  await emulator.advance(45);
  await subscriptions.cancel(id, NOW);

  // A control waits for the forwarding.
  await emulator.now();
}
