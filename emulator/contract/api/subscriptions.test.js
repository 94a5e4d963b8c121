// A subscription's life: it opens, renews, pauses, falls past due and ends.
import assert from "node:assert/strict";
import { DAY, MINUTE, all, assertHas, assertNear, assertSameTime, daysAfter, ids } from "../support/checks.js";
import { MONTH, THIRTY_DAYS, TRIAL, item } from "../support/shop.js";
import { emulator, everywhere, onEmulator, paddle, refused } from "../support/target.js";

const { subscriptions } = paddle;
const NOW = { effectiveFrom: "immediately" };
const AT_END = { effectiveFrom: "next_billing_period" };
const thirtyDays = async (shop, more) => [item(await shop.price(3000, { billingCycle: THIRTY_DAYS, ...more }))];
const twiceAsMany = ({ items }, prorationBillingMode) => ({ items: [item(items[0].price, 2)], prorationBillingMode });

everywhere("a subscription has its transaction's recurring items and custom data", async (shop) => {
  const [seats, setUp] = [await shop.price(1000), await shop.price(2500, { billingCycle: null })];
  const customData = { org_id: "acme" };
  const subscription = await shop.invoiced([item(seats, 3), item(setUp)], { customData });
  assert.match(subscription.id, /^sub_[a-z\d]{26}$/);
  assertHas(subscription, { status: "active", billingCycle: MONTH, customData, scheduledChange: null });
  assertHas(subscription.items, [{ quantity: 3, price: { id: seats.id }, product: { id: seats.productId } }]);
  const { startsAt, endsAt } = subscription.currentBillingPeriod;
  assertNear(Date.parse(endsAt) - Date.parse(startsAt), 29.5 * DAY, 1.5 * DAY + MINUTE);
  assertSameTime(subscription.nextBilledAt, endsAt);

  const include = ["next_transaction", "recurring_transaction_details"];
  const { nextTransaction, recurringTransactionDetails } = await subscriptions.get(subscription.id, { include });
  assertSameTime(nextTransaction.billingPeriod.startsAt, endsAt);
  assertHas([nextTransaction.details.totals, recurringTransactionDetails.totals], Array(2).fill({ subtotal: "3000" }));
});

everywhere("subscriptions are filtered by customer, price and status", async (shop) => {
  const price = await shop.price(1000);
  const [kept, ended] = [await shop.invoiced([item(price)]), await shop.invoiced([item(price)])];
  await subscriptions.cancel(ended.id, NOW);
  const listed = async (filter) => ids(await all(subscriptions.list(filter)));
  assert.deepEqual(await listed({ customerId: [kept.customerId] }), [kept.id]);
  assert.deepEqual(await listed({ priceId: [price.id], status: ["active"] }), [kept.id]);
  assert.deepEqual(await listed({ customerId: [kept.customerId, ended.customerId], status: ["canceled"] }), [ended.id]);
});

for (const action of ["cancel", "pause"]) {
  everywhere(`a ${action} waits for the period's end by default, and can be taken back`, async (shop) => {
    const { id, nextBilledAt } = await shop.invoiced(await thirtyDays(shop));
    const scheduled = await subscriptions[action](id, {});
    assertHas(scheduled, { status: "active", nextBilledAt: null, scheduledChange: { action, resumeAt: null } });
    assertSameTime(scheduled.scheduledChange.effectiveAt, nextBilledAt);
    assertHas(await subscriptions.get(id, { include: ["next_transaction"] }), { nextTransaction: null });

    const undone = await subscriptions.update(id, { scheduledChange: null });
    assertHas(undone, { status: "active", scheduledChange: null });
    assertSameTime(undone.nextBilledAt, nextBilledAt);
  });
}

everywhere("a scheduled cancel stands in the way of a pause, and of billing next period", async (shop) => {
  const subscription = await shop.invoiced(await thirtyDays(shop));
  await subscriptions.cancel(subscription.id, AT_END);
  await refused(subscriptions.pause(subscription.id, AT_END), "subscription_locked_pending_changes");
  for (const mode of ["prorated_next_billing_period", "full_next_billing_period"]) {
    await refused(subscriptions.update(subscription.id, twiceAsMany(subscription, mode)), /^subscription_/);
  }
  const changed = await subscriptions.update(subscription.id, twiceAsMany(subscription, "do_not_bill"));
  assertHas(changed, { items: [{ quantity: 2 }], scheduledChange: { action: "cancel" } });
});

everywhere("a change can't be scheduled by an update", async (shop) => {
  const { id, nextBilledAt } = await shop.invoiced(await thirtyDays(shop));
  const scheduling = subscriptions.update(id, { scheduledChange: { action: "cancel", effectiveAt: nextBilledAt } });
  await refused(scheduling, /^(subscription_scheduled_change_invalid_update|bad_request|invalid_field)$/);
});

everywhere("a cancel is final", async (shop) => {
  const subscription = await shop.invoiced(await thirtyDays(shop));
  const { id } = subscription;
  const canceled = await subscriptions.cancel(id, NOW);
  assertHas(canceled, { status: "canceled", currentBillingPeriod: null, nextBilledAt: null, scheduledChange: null });
  assert.ok(Date.parse(canceled.canceledAt));
  const change = subscriptions.update(id, twiceAsMany(subscription, "do_not_bill"));
  await refused(change, "subscription_update_when_canceled");
  for (const action of ["cancel", "pause", "resume"]) await refused(subscriptions[action](id, NOW), /^subscription_/);
});

everywhere("a paused subscription changes only unbilled, and resumes with a new period", async (shop) => {
  const subscription = await shop.invoiced(await thirtyDays(shop));
  const { id } = subscription;
  await refused(subscriptions.resume(id, NOW), "subscription_must_be_paused");
  const paused = await subscriptions.pause(id, NOW);
  assertHas(paused, { status: "paused", currentBillingPeriod: null, nextBilledAt: null });

  const prorated = subscriptions.update(id, twiceAsMany(subscription, "prorated_immediately"));
  await refused(prorated, "subscription_incorrect_proration_on_paused_subscription");
  assertHas(await subscriptions.update(id, twiceAsMany(subscription, "do_not_bill")), { items: [{ quantity: 2 }] });

  const resumed = await subscriptions.resume(id, NOW);
  assertHas(resumed, { status: "active", pausedAt: null });
  assert.ok(Date.parse(resumed.currentBillingPeriod.startsAt) >= Date.parse(paused.pausedAt));
});

everywhere("a paused subscription can be given a date to resume, or go on with its old period", async (shop) => {
  const { id, nextBilledAt, startedAt } = await shop.invoiced(await thirtyDays(shop));
  await subscriptions.pause(id, NOW);
  const effectiveFrom = daysAfter(startedAt, 5);
  const waiting = await subscriptions.resume(id, { effectiveFrom });
  assertHas(waiting, { status: "paused", scheduledChange: { action: "resume" } });
  assertSameTime(waiting.scheduledChange.effectiveAt, effectiveFrom);

  const resumed = await subscriptions.resume(id, { ...NOW, onResume: "continue_existing_billing_period" });
  assertHas(resumed, { status: "active", scheduledChange: null });
  assertSameTime(resumed.nextBilledAt, nextBilledAt);
  assert.equal((await shop.transactionsOf(resumed)).length, 1);
});

everywhere("a paused subscription can be canceled only at once", async (shop) => {
  const { id } = await shop.invoiced(await thirtyDays(shop));
  await subscriptions.pause(id, NOW);
  await refused(subscriptions.cancel(id, AT_END), /^subscription_|^bad_request$/);
  assertHas(await subscriptions.cancel(id, NOW), { status: "canceled" });
});

everywhere("an invoiced subscription has no trial to end and no card to change", async (shop) => {
  const { id } = await shop.invoiced(await thirtyDays(shop));
  await refused(subscriptions.activate(id), /^subscription_/);
  await refused(subscriptions.getPaymentMethodChangeTransaction(id), "subscription_not_automatic_collection");
});

onEmulator("each renewal is a transaction for the next period", async (shop) => {
  const customData = { org_id: "acme" };
  const subscription = await shop.subscribed(await thirtyDays(shop), { customData });
  await emulator.advance(61);
  const [, ...renewals] = await shop.transactionsOf(subscription);
  const renewal = { origin: "subscription_recurring", status: "completed", customData, payments: [{ amount: "3000" }] };
  assertHas(renewals, [renewal, renewal]);
  assertSameTime(renewals[0].billingPeriod.startsAt, subscription.nextBilledAt);
  assertSameTime((await subscriptions.get(subscription.id)).nextBilledAt, daysAfter(subscription.nextBilledAt, 60));
});

onEmulator("a scheduled cancel and a scheduled pause happen instead of the renewal", async (shop) => {
  const items = await thirtyDays(shop);
  const [ending, pausing] = [await shop.subscribed(items), await shop.subscribed(items)];
  const resumeAt = daysAfter(pausing.nextBilledAt, 10);
  await subscriptions.cancel(ending.id, AT_END);
  await subscriptions.pause(pausing.id, { ...AT_END, resumeAt });
  await emulator.advance(31);
  const [canceled, paused] = [await subscriptions.get(ending.id), await subscriptions.get(pausing.id)];
  assertHas(canceled, { status: "canceled", scheduledChange: null });
  assertSameTime(canceled.canceledAt, ending.nextBilledAt);
  assertHas(paused, { status: "paused", scheduledChange: { action: "resume" } });

  await emulator.advance(10);
  assertSameTime((await subscriptions.get(pausing.id)).currentBillingPeriod.startsAt, resumeAt);
  assert.deepEqual([(await shop.transactionsOf(ending)).length, (await shop.transactionsOf(pausing)).length], [1, 2]);
});

onEmulator("resuming charges a whole period, unless the card declines", async (shop) => {
  const subscription = await shop.subscribed(await thirtyDays(shop));
  await subscriptions.pause(subscription.id, NOW);
  await emulator.advance(5);
  await emulator.setCard(subscription.customerId, true);
  await refused(subscriptions.resume(subscription.id, NOW), "subscription_payment_declined");
  assertHas(await subscriptions.get(subscription.id), { status: "paused" });

  await emulator.setCard(subscription.customerId, false);
  const { nextBilledAt } = await subscriptions.resume(subscription.id, NOW);
  assertNear(Date.parse(nextBilledAt), (await emulator.now()) + 30 * DAY, 10 * MINUTE);
  assertHas((await shop.transactionsOf(subscription)).at(-1), { status: "completed", payments: [{ amount: "3000" }] });
});

onEmulator("a trial costs nothing, changes only unbilled, can be extended, and then charges", async (shop) => {
  const trial = await shop.subscribed(await thirtyDays(shop, { trialPeriod: TRIAL }));
  assertHas(trial, { status: "trialing", firstBilledAt: null });
  assertSameTime(trial.items[0].trialDates.endsAt, daysAfter(trial.startedAt, 14));
  const [opening] = await shop.transactionsOf(trial);
  assertHas(opening, { status: "completed", details: { totals: { grandTotal: "0" } } });
  await refused(paddle.transactions.getInvoicePDF(opening.id), /./);

  const prorated = subscriptions.update(trial.id, twiceAsMany(trial, "prorated_immediately"));
  await refused(prorated, "subscription_trialing_items_update_invalid_options");
  await subscriptions.update(trial.id, twiceAsMany(trial, "do_not_bill"));
  const nextBilledAt = daysAfter(trial.nextBilledAt, 7);
  const extended = await subscriptions.update(trial.id, { nextBilledAt, prorationBillingMode: "do_not_bill" });
  assertSameTime(extended.items[0].trialDates.endsAt, nextBilledAt);

  await emulator.advance(15);
  assertHas(await subscriptions.get(trial.id), { status: "trialing" });
  await emulator.advance(7);
  const converted = await subscriptions.get(trial.id);
  assert.equal(converted.status, "active");
  assertSameTime(converted.firstBilledAt, nextBilledAt);
  assertHas((await shop.transactionsOf(trial)).at(-1).details.totals, { grandTotal: "6000" });
});

onEmulator("a trial can be activated early, or canceled at its end without a charge", async (shop) => {
  const items = await thirtyDays(shop, { trialPeriod: TRIAL });
  const [early, leaving] = [await shop.subscribed(items), await shop.subscribed(items)];
  assertHas(await subscriptions.activate(early.id), { status: "active" });
  assertHas(await subscriptions.cancel(leaving.id), { status: "trialing", scheduledChange: { action: "cancel" } });
  await emulator.advance(15);
  const charged = async (of) => (await shop.transactionsOf(of)).map(({ details }) => details.totals.grandTotal);
  assert.deepEqual([await charged(early), await charged(leaving)], [["0", "3000"], ["0"]]);
  assertHas(await subscriptions.get(leaving.id), { status: "canceled" });
});

onEmulator("it is locked for the half hour before a renewal", async (shop) => {
  const subscription = await shop.subscribed(await thirtyDays(shop));
  const change = () => subscriptions.update(subscription.id, twiceAsMany(subscription, "do_not_bill"));
  await emulator.advance(30 - (20 * MINUTE) / DAY);
  await refused(change(), "subscription_locked_renewal", 409);
  await refused(subscriptions.cancel(subscription.id, AT_END), "subscription_locked_renewal", 409);
  await emulator.advance(1);
  assertHas(await change(), { items: [{ quantity: 2 }] });
});

async function pastDue(shop) {
  const { id, customerId, nextBilledAt } = await shop.subscribed(await thirtyDays(shop));
  await emulator.setCard(customerId, true);
  await emulator.advance(30.5);
  const subscription = await subscriptions.get(id);
  assert.equal(subscription.status, "past_due");
  assertSameTime(subscription.currentBillingPeriod.startsAt, nextBilledAt);
  return subscription;
}

onEmulator("a declined renewal moves the period on, allows no change, and cancels after 30 days", async (shop) => {
  const subscription = await pastDue(shop);
  const overdue = (await shop.transactionsOf(subscription)).at(-1);
  assertHas(overdue, { status: "past_due", payments: [{ status: "error", capturedAt: null }] });
  const change = subscriptions.update(subscription.id, twiceAsMany(subscription, "do_not_bill"));
  await refused(change, "subscription_update_when_past_due");

  await emulator.advance(29);
  assertHas(await subscriptions.get(subscription.id), { status: "past_due" });
  await emulator.advance(1);
  assertHas(await subscriptions.get(subscription.id), { status: "canceled" });
});

onEmulator("an overdue payment is recovered by a retry", async (shop) => {
  const subscription = await pastDue(shop);
  await emulator.setCard(subscription.customerId, false);
  await emulator.advance(1);
  assertHas(await subscriptions.get(subscription.id), { status: "active", nextBilledAt: subscription.nextBilledAt });
  assertHas(await shop.transactionsOf(subscription), [{ status: "completed" }, { status: "completed" }]);
});

onEmulator("a new card pays what is overdue, and otherwise costs nothing", async (shop) => {
  const subscription = await pastDue(shop);
  const overdue = await subscriptions.getPaymentMethodChangeTransaction(subscription.id);
  assertHas(overdue, { id: (await shop.transactionsOf(subscription)).at(-1).id, status: "past_due" });
  await emulator.pay(overdue.id);
  assertHas(await subscriptions.get(subscription.id), { status: "active" });

  const free = await subscriptions.getPaymentMethodChangeTransaction(subscription.id);
  assertHas(free, { origin: "subscription_payment_method_change", details: { totals: { grandTotal: "0" } } });
  assert.equal(new URL(free.checkout.url).searchParams.get("_ptxn"), free.id);
  await emulator.pay(free.id);
  await emulator.advance(30);
  assertHas(await subscriptions.get(subscription.id), { status: "active" });
});
