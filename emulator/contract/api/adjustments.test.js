// Refunds and chargebacks.
import assert from "node:assert/strict";
import { DAY, MINUTE, all, assertHas, ids } from "../support/checks.js";
import { item } from "../support/shop.js";
import { emulator, everywhere, onEmulator, paddle, refused } from "../support/target.js";

const refund = ({ id }, more) =>
  paddle.adjustments.create({ action: "refund", type: "full", transactionId: id, reason: "A test", ...more });
const part = (line, amount) => ({ type: "partial", items: [{ itemId: line.id, type: "partial", amount }] });
const adjustmentsOf = ({ id }) => all(paddle.adjustments.list({ transactionId: [id] }));
const approval = () => emulator.advance((11 * MINUTE) / DAY);

everywhere("what was never paid can't be refunded", async (shop) => {
  const unpaid = await shop.transaction([item(await shop.price(1000))], await shop.buyer());
  await refused(refund(unpaid), "adjustment_transaction_invalid_status_for_refund");
  assert.deepEqual(await adjustmentsOf(unpaid), []);
});

onEmulator("a full refund is pending, then approved, and leaves the subscription running", async (shop) => {
  const paid = await shop.paid([item(await shop.price(1000), 3)]);
  const { customerId, subscriptionId } = paid;
  const pending = await refund(paid);
  assert.match(pending.id, /^adj_[a-z\d]{26}$/);
  assertHas(pending, { action: "refund", type: "full", status: "pending_approval", customerId, subscriptionId });
  assertHas(pending, { totals: { total: "3000" }, items: [{ itemId: paid.details.lineItems[0].id, type: "full" }] });

  await approval();
  assertHas(await adjustmentsOf(paid), [{ id: pending.id, status: "approved", reason: "A test" }]);
  const refunded = await paddle.transactions.get(paid.id, { include: ["adjustment"] });
  assertHas(refunded, { status: "completed", adjustments: [{ id: pending.id }] });
  assertHas(refunded.details, { totals: { total: "3000" }, adjustedTotals: { total: "0" } });
  assertHas(await paddle.subscriptions.get(subscriptionId), { status: "active" });
  await refused(refund(paid), /^adjustment_/);
});

onEmulator("a pending refund stands in the way of another, and of a prorated change", async (shop) => {
  const price = await shop.price(1000);
  const paid = await shop.paid([item(price)]);
  const change = { items: [item(price, 2)], prorationBillingMode: "prorated_immediately" };
  await refund(paid, part(paid.details.lineItems[0], "100"));
  await refused(refund(paid), "adjustment_pending_refund_request");
  await refused(paddle.subscriptions.update(paid.subscriptionId, change), "subscription_outstanding_pending_refund");
  await approval();
  assertHas(await paddle.subscriptions.update(paid.subscriptionId, change), { items: [{ quantity: 2 }] });
});

onEmulator("partial refunds add up to no more than was paid", async (shop) => {
  const paid = await shop.paid([item(await shop.price(1000)), item(await shop.price(400))]);
  const [plan, addOn] = paid.details.lineItems;
  assertHas(await refund(paid, part(plan, "600")), { type: "partial", totals: { total: "600" } });
  await approval();
  await refused(refund(paid, part(plan, "401")), /^adjustment_/);

  const line = await refund(paid, { type: "partial", items: [{ itemId: addOn.id, type: "full" }] });
  assertHas(line, { type: "partial", totals: { total: "400" }, items: [{ type: "full", amount: "400" }] });
  await approval();
  assertHas((await paddle.transactions.get(paid.id)).details.adjustedTotals, { total: "400" });
});

onEmulator("adjustments are filtered by customer, subscription, action and status", async (shop) => {
  const items = [item(await shop.price(1000))];
  const [refunded, disputed] = [await shop.paid(items), await shop.paid(items)];
  const { adjustment_id: chargeback } = await emulator.control("POST", `/transactions/${disputed.id}/chargeback`, {});
  const pending = (await refund(refunded)).id;
  assertHas(await adjustmentsOf(disputed), [{ action: "chargeback", status: "approved", totals: { total: "1000" } }]);

  const customerId = [refunded.customerId, disputed.customerId];
  const listed = async (more) => ids(await all(paddle.adjustments.list({ customerId, ...more })));
  assert.deepEqual(await listed(), [pending, chargeback]);
  assert.deepEqual(await listed({ action: "chargeback" }), [chargeback]);
  assert.deepEqual(await listed({ status: ["pending_approval"] }), [pending]);
  assert.deepEqual(await listed({ subscriptionId: [disputed.subscriptionId] }), [chargeback]);
});
