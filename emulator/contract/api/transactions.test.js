// Checkouts and invoices.
import assert from "node:assert/strict";
import { all, assertHas, daysAfter, eventually, ids } from "../support/checks.js";
import { TERMS, YEAR, item } from "../support/shop.js";
import { emulator, everywhere, onEmulator, paddle, refused } from "../support/target.js";

const FINAL = /^transaction_(immutable|invalid_status_change)$/;

everywhere("a transaction without a buyer is a draft with a checkout", async (shop) => {
  const [seats, setUp] = [await shop.price(1000), await shop.price(2500, { billingCycle: null })];
  const customData = { org_id: "acme", keptAsItIs: [1, { deep: null }] };
  const { id, checkout } = await shop.transaction([item(seats, 3), item(setUp)], { customData });
  assert.match(id, /^txn_[a-z\d]{26}$/);
  assert.equal(new URL(checkout.url).searchParams.get("_ptxn"), id);

  const transaction = await paddle.transactions.get(id);
  assertHas(transaction, { status: "draft", origin: "api", collectionMode: "automatic", customData, payments: [] });
  assertHas(transaction, { customerId: null, subscriptionId: null, billedAt: null, currencyCode: "USD" });
  assertHas(transaction.items, [{ price: { id: seats.id }, quantity: 3 }, { price: { id: setUp.id }, quantity: 1 }]);
  assertHas(transaction.details.lineItems, [
    { priceId: seats.id, unitTotals: { subtotal: "1000" }, totals: { subtotal: "3000" } },
    { priceId: setUp.id, product: { id: setUp.productId }, totals: { subtotal: "2500" } },
  ]);
  const { subtotal, tax, total, grandTotal } = transaction.details.totals;
  assert.deepEqual([subtotal, total - tax, grandTotal], ["5500", 5500, total]);
});

everywhere("with a customer and an address it is ready, and includes what is asked for", async (shop) => {
  const [buyer, discount] = [await shop.buyer(), await shop.discount()];
  const { id } = await shop.transaction([item(await shop.price(1000))], { ...buyer, discountId: discount.id });
  assertHas(await paddle.transactions.get(id), { status: "ready", customer: null, address: null, discount: null });
  const whole = await paddle.transactions.get(id, { include: ["customer", "address", "discount"] });
  assertHas(whole, { customer: { id: buyer.customerId }, address: { id: buyer.addressId } });
  assert.equal(whole.discount.code, discount.code);
});

everywhere("items that can't be sold are refused", async (shop) => {
  const monthly = await shop.price(1000, { quantity: { minimum: 2, maximum: 5 } });
  const yearly = await shop.price(9000, { billingCycle: YEAR });
  await refused(shop.transaction([item({ id: `pri_${"0".repeat(26)}` })]), "transaction_price_not_found");
  for (const quantity of [1, 6]) {
    await refused(shop.transaction([item(monthly, quantity)]), "transaction_item_quantity_out_of_range");
  }
  await refused(shop.transaction([item(monthly, 2), item(yearly)]), "transaction_price_different_billing_cycle");
});

everywhere("a canceled transaction stays canceled", async (shop) => {
  const { id } = await shop.transaction([item(await shop.price(1000))], await shop.buyer());
  assertHas(await paddle.transactions.update(id, { status: "canceled" }), { status: "canceled" });
  await refused(paddle.transactions.update(id, { status: "billed" }), FINAL);
});

everywhere("transactions are filtered by customer, status and time", async (shop) => {
  const [items, buyer] = [[item(await shop.price(1000))], await shop.buyer()];
  const [open, canceled] = [await shop.transaction(items, buyer), await shop.transaction(items, buyer)];
  await shop.transaction(items);
  await paddle.transactions.update(canceled.id, { status: "canceled" });
  const listed = async (more) => ids(await all(paddle.transactions.list({ customerId: [buyer.customerId], ...more })));
  assert.deepEqual(await listed(), [canceled.id, open.id]);
  assert.deepEqual(await listed({ status: ["ready", "completed"] }), [open.id]);
  assert.deepEqual(await listed({ "updatedAt[GTE]": daysAfter(open.createdAt, -1) }), [canceled.id, open.id]);
  assert.deepEqual(await listed({ "updatedAt[GTE]": daysAfter(open.createdAt, 1) }), []);
});

everywhere("an invoice opens a subscription once it is issued, which outlasts its canceling", async (shop) => {
  const draft = await shop.invoice([item(await shop.price(1000), 2)], { status: undefined });
  assertHas(draft, { status: "ready", subscriptionId: null, invoiceNumber: null, billingDetails: TERMS });
  assertHas(await paddle.transactions.update(draft.id, { status: "billed" }), { status: "billed" });
  const { subscriptionId, billedAt } = await eventually("the invoice's number and subscription", async () => {
    const invoice = await paddle.transactions.get(draft.id);
    return invoice.invoiceNumber && invoice.subscriptionId && invoice;
  });
  assert.ok(Date.parse(billedAt));
  assert.ok(URL.canParse((await paddle.transactions.getInvoicePDF(draft.id)).url));

  await paddle.transactions.update(draft.id, { status: "canceled" });
  const expected = { status: "active", collectionMode: "manual", billingDetails: TERMS, items: [{ quantity: 2 }] };
  assertHas(await paddle.subscriptions.get(subscriptionId), expected);
});

onEmulator("a payment completes a transaction, and a one-time price opens no subscription", async (shop) => {
  const paid = await shop.paid([item(await shop.price(2500, { billingCycle: null }))]);
  assertHas(paid, { status: "completed", subscriptionId: null, billingPeriod: null });
  assertHas(paid.details.totals, { grandTotal: "2500", balance: "0" });
  assertHas(paid.payments, [{ status: "captured", amount: "2500", methodDetails: { type: "card" } }]);
  assert.ok((await fetch((await paddle.transactions.getInvoicePDF(paid.id)).url)).ok);
  await refused(paddle.transactions.update(paid.id, { status: "canceled" }), FINAL);
});

onEmulator("a checkout is filed under the customer whose email is typed", async (shop) => {
  const [customer, draft] = [await shop.customer(), await shop.transaction([item(await shop.price(1000))])];
  await emulator.pay(draft.id, { email: customer.email });
  assertHas(await paddle.transactions.get(draft.id), { status: "completed", customerId: customer.id });
});

onEmulator("a renewal's invoice that outlasts its terms is past due, and is never canceled", async (shop) => {
  const subscription = await shop.invoiced([item(await shop.price(9000, { billingCycle: YEAR }))]);
  const statusAfter = async (days) => {
    await emulator.advance(days);
    return (await paddle.subscriptions.get(subscription.id)).status;
  };
  assert.equal(await statusAfter(60), "active", "the first invoice is late");
  assert.equal(await statusAfter(310), "active", "the renewal's invoice is within its terms");
  assert.deepEqual([await statusAfter(15), await statusAfter(90)], ["past_due", "past_due"]);

  const renewal = (await shop.transactionsOf(subscription)).at(-1);
  assertHas(renewal, { origin: "subscription_recurring", status: "past_due", collectionMode: "manual" });
  await emulator.pay(renewal.id);
  assertHas(await paddle.subscriptions.get(subscription.id), { status: "active" });
});
