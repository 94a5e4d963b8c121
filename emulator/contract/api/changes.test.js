// Changes of a subscription's items and dates, and what they cost.
import assert from "node:assert/strict";
import { DAY, MINUTE, assertHas, assertNear, assertSameTime, daysAfter } from "../support/checks.js";
import { THIRTY_DAYS, YEAR, item } from "../support/shop.js";
import { emulator, everywhere, onEmulator, paddle, refused } from "../support/target.js";

const { subscriptions } = paddle;
const price = (shop, cents) => shop.price(cents, { billingCycle: THIRTY_DAYS });
const to = (items, prorationBillingMode, more) => ({ items, prorationBillingMode, ...more });
const charges = async (shop, subscription) =>
  (await shop.transactionsOf(subscription)).map(({ details }) => Number(details.totals.grandTotal));
const credit = async ({ customerId }) => (await paddle.customers.getCreditBalance(customerId))[0]?.balance;

/** Paid by card, with half of its 30 days left. */
async function halfway(shop, cents) {
  const subscription = await shop.subscribed([item(await price(shop, cents))]);
  await emulator.advance(15);
  return subscription;
}

everywhere("items replace the whole list, at once, and keep the period", async (shop) => {
  const [plan, other, addOn] = [await price(shop, 1000), await price(shop, 3000), await price(shop, 200)];
  const { id, nextBilledAt } = await shop.invoiced([item(plan), item(addOn, 2)]);
  await subscriptions.update(id, to([item(other, 4)], "do_not_bill"));
  const changed = await subscriptions.get(id, { include: ["next_transaction"] });
  assertHas(changed.items, [{ price: { id: other.id }, quantity: 4 }]);
  assertHas(changed.nextTransaction.details.totals, { subtotal: "12000" });
  assertSameTime(changed.nextBilledAt, nextBilledAt);
  assert.equal((await shop.transactionsOf(changed)).length, 1);
});

everywhere("custom data is replaced without a word about billing", async (shop) => {
  const { id } = await shop.invoiced([item(await price(shop, 1000))], { customData: { org_id: "acme", old: true } });
  assert.deepEqual((await subscriptions.update(id, { customData: { org_id: "new" } })).customData, { org_id: "new" });
});

everywhere("a list of items that can't stand is refused, and changes nothing", async (shop) => {
  const [plan, yearly] = [await price(shop, 1000), await shop.price(9000, { billingCycle: YEAR })];
  const { id } = await shop.invoiced([item(plan)]);
  const cases = [
    [to([item(plan, 2)]), "subscription_items_update_missing_proration_billing_mode"],
    [to([item(plan), item(plan, 2)], "do_not_bill"), "subscription_duplicate_price_ids"],
    [to([item(plan, 101)], "do_not_bill"), "subscription_quantity_not_valid"],
    [to([item(plan), item(yearly)], "do_not_bill"), /^subscription_/],
    [to([item(yearly)], "prorated_next_billing_period"), "subscription_new_items_not_valid"],
    [to([item(yearly)], "full_next_billing_period"), "subscription_new_items_not_valid"],
    [to([], "do_not_bill"), /^(subscription_all_items_removed|bad_request|invalid_field)$/],
  ];
  for (const [change, code] of cases) await refused(subscriptions.update(id, change), code);
  assertHas(await subscriptions.get(id), { items: [{ price: { id: plan.id }, quantity: 1 }] });
});

everywhere("a preview gives the cost, and changes nothing", async (shop) => {
  const [small, large] = [await price(shop, 1000), await price(shop, 3000)];
  const { id } = await shop.invoiced([item(small)]);
  const preview = await subscriptions.previewUpdate(id, to([item(large)], "prorated_immediately"));
  assertHas(preview, { items: [{ price: { id: large.id } }], updateSummary: { result: { action: "charge" } } });
  // Nearly all of the period is left.
  const { subtotal, grandTotal } = preview.immediateTransaction.details.totals;
  assertNear(Number(subtotal), 2000, 5);
  assert.equal(preview.updateSummary.result.amount, grandTotal);
  assertHas(preview.recurringTransactionDetails.totals, { subtotal: "3000" });

  assertHas(await subscriptions.previewUpdate(id, to([item(large)], "do_not_bill")), { immediateTransaction: null });
  assertHas(await subscriptions.get(id), { items: [{ price: { id: small.id } }] });
});

everywhere("a new interval restarts the period", async (shop) => {
  const { id } = await shop.invoiced([item(await price(shop, 1000))]);
  const yearly = await shop.price(9000, { billingCycle: YEAR });
  const { billingCycle, currentBillingPeriod } = await subscriptions.update(id, to([item(yearly)], "do_not_bill"));
  assertHas(billingCycle, YEAR);
  assertNear(Date.parse(currentBillingPeriod.endsAt) - Date.parse(currentBillingPeriod.startsAt), 365.5 * DAY, DAY);
});

everywhere("the billing date moves, but not into the next half hour", async (shop) => {
  const subscription = await shop.invoiced([item(await price(shop, 1000))]);
  const move = (nextBilledAt) => subscriptions.update(subscription.id, to(undefined, "do_not_bill", { nextBilledAt }));
  const later = daysAfter(subscription.nextBilledAt, 10);
  const moved = await move(later);
  assertSameTime(moved.nextBilledAt, later);
  assertSameTime(moved.currentBillingPeriod.endsAt, later);
  await refused(move(daysAfter(moved.updatedAt, (10 * MINUTE) / DAY)), "subscription_next_billed_at_too_soon");
});

// From 10.00 to 30.00 with half of the period left: the first payment, any charge now, and two renewals.
const MODES = {
  prorated_immediately: [1000, 1000, 3000, 3000],
  prorated_next_billing_period: [1000, 4000, 3000],
  full_immediately: [1000, 3000, 3000, 3000],
  full_next_billing_period: [1000, 6000, 3000],
  do_not_bill: [1000, 3000, 3000],
};
for (const [mode, expected] of Object.entries(MODES)) {
  onEmulator(`an upgrade with ${mode} is charged as its preview says`, async (shop) => {
    const [subscription, large] = [await halfway(shop, 1000), await price(shop, 3000)];
    const preview = await subscriptions.previewUpdate(subscription.id, to([item(large)], mode));
    const changed = await subscriptions.update(subscription.id, to([item(large)], mode));
    assertHas(changed, { items: [{ price: { id: large.id } }], nextBilledAt: subscription.nextBilledAt });
    await emulator.advance(46);
    assert.deepEqual(await charges(shop, subscription), expected);
    const foreseen = [preview.immediateTransaction, preview.nextTransaction].filter(Boolean);
    assert.deepEqual(foreseen.map(({ details }) => Number(details.totals.grandTotal)), expected.slice(1, -1));
  });
}

onEmulator("a prorated transaction lists what was removed with a negative quantity", async (shop) => {
  const [subscription, large] = [await halfway(shop, 1000), await price(shop, 3000)];
  await subscriptions.update(subscription.id, to([item(large, 2)], "prorated_immediately"));
  const transaction = (await shop.transactionsOf(subscription)).at(-1);
  assertHas(transaction, { origin: "subscription_update", status: "completed", payments: [{ amount: "2500" }] });
  const lines = transaction.details.lineItems.toSorted((a, b) => a.quantity - b.quantity);
  assertHas(lines, [
    { priceId: subscription.items[0].price.id, quantity: -1, totals: { total: "-500" } },
    { priceId: large.id, quantity: 2, totals: { total: "3000" } },
  ]);
  for (const { proration } of lines) assertNear(Number(proration.rate), 0.5, 0.001);
});

onEmulator("proration is to the minute", async (shop) => {
  // A cent for each minute of the period.
  const plan = await price(shop, 43_200);
  const { id, nextBilledAt } = await shop.subscribed([item(plan)]);
  await emulator.advance(10 + (437 * MINUTE) / DAY);
  const preview = await subscriptions.previewUpdate(id, to([item(plan, 2)], "prorated_immediately"));
  const minutesLeft = (Date.parse(nextBilledAt) - (await emulator.now())) / MINUTE;
  assertNear(Number(preview.immediateTransaction.details.totals.grandTotal), minutesLeft, 2);
});

onEmulator("a downgrade leaves credit, which pays renewals until it is used up", async (shop) => {
  const [subscription, small] = [await halfway(shop, 4000), await price(shop, 1000)];
  const change = to([item(small)], "prorated_immediately");
  const { updateSummary } = await subscriptions.previewUpdate(subscription.id, change);
  assertHas(updateSummary.result, { action: "credit", amount: "1500" });
  await subscriptions.update(subscription.id, change);
  assertHas(await credit(subscription), { available: "1500", used: "0" });

  await emulator.advance(46);
  const renewals = (await shop.transactionsOf(subscription)).slice(-2);
  assertHas(renewals, [
    { status: "completed", details: { totals: { total: "1000", credit: "1000", grandTotal: "0" } } },
    { status: "completed", details: { totals: { total: "1000", credit: "500", grandTotal: "500" } } },
  ]);
  assertHas(await credit(subscription), { available: "0", used: "1500" });
});

onEmulator("a move to a year charges the year, less the unused time", async (shop) => {
  const [subscription, yearly] = [await halfway(shop, 1000), await shop.price(9000, { billingCycle: YEAR })];
  const changed = await subscriptions.update(subscription.id, to([item(yearly)], "prorated_immediately"));
  assertNear(Date.parse(changed.currentBillingPeriod.startsAt), await emulator.now(), 10 * MINUTE);
  assert.deepEqual(await charges(shop, subscription), [1000, 8500]);
  assertHas((await shop.transactionsOf(subscription)).at(-1), { origin: "subscription_update" });
});

onEmulator("a later billing date is charged by the day", async (shop) => {
  const subscription = await halfway(shop, 3000);
  const nextBilledAt = daysAfter(subscription.nextBilledAt, 10);
  await subscriptions.update(subscription.id, { nextBilledAt, prorationBillingMode: "prorated_immediately" });
  assert.deepEqual(await charges(shop, subscription), [3000, 1000]);
});

onEmulator("a declined card prevents a change, unless it is to be applied anyway", async (shop) => {
  const [subscription, large] = [await halfway(shop, 1000), await price(shop, 3000)];
  const change = (onPaymentFailure) =>
    subscriptions.update(subscription.id, to([item(large)], "prorated_immediately", { onPaymentFailure }));
  await emulator.setCard(subscription.customerId, true);
  for (const choice of [undefined, "prevent_change"]) await refused(change(choice), "subscription_payment_declined");
  const unchanged = { status: "active", items: [{ price: { id: subscription.items[0].price.id } }] };
  assertHas(await subscriptions.get(subscription.id), unchanged);

  await change("apply_change");
  assertHas(await subscriptions.get(subscription.id), { status: "past_due", items: [{ price: { id: large.id } }] });
});

onEmulator("a charge under 70 cents is refused, and can wait for the renewal", async (shop) => {
  const [subscription, dearer] = [await halfway(shop, 1000), await price(shop, 1100)];
  const change = (mode) => subscriptions.update(subscription.id, to([item(dearer)], mode));
  await refused(change("prorated_immediately"), "subscription_update_transaction_balance_less_than_charge_limit");
  await change("prorated_next_billing_period");
  await emulator.advance(16);
  assert.deepEqual(await charges(shop, subscription), [1000, 1150]);
});

everywhere("a discount is put on a subscription, and taken off", async (shop) => {
  const { id } = await shop.invoiced([item(await price(shop, 1000))]);
  const discount = { id: (await shop.discount({ recur: true })).id, effectiveFrom: "next_billing_period" };
  const nextTotals = async () =>
    (await subscriptions.get(id, { include: ["next_transaction"] })).nextTransaction.details.totals;
  assertHas(await subscriptions.update(id, { discount }), { discount: { id: discount.id } });
  assertHas(await nextTotals(), { discount: "250" });
  assertHas(await subscriptions.update(id, { discount: null }), { discount: null });
  assertHas(await nextTotals(), { discount: "0" });
});

onEmulator("one subscription is charged at once at most 20 times an hour", async (shop) => {
  const plan = await price(shop, 1000);
  const { id } = await shop.subscribed([item(plan)]);
  const buy = (seats) => subscriptions.update(id, to([item(plan, seats)], "prorated_immediately"));
  for (let seats = 2; seats <= 21; seats++) await buy(seats);
  await refused(buy(22), "subscription_immediate_charge_hour_limit_exceeded", 429);
  await emulator.advance((61 * MINUTE) / DAY);
  assertHas(await buy(22), { items: [{ quantity: 22 }] });
});
