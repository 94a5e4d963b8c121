// Products, prices and discounts.
import assert from "node:assert/strict";
import { all, assertHas, daysAfter, ids } from "../support/checks.js";
import { MONTH, TRIAL, item, unique, usd } from "../support/shop.js";
import { emulator, everywhere, onEmulator, paddle, refused } from "../support/target.js";

everywhere("a product is created, read and listed", async (shop) => {
  const product = await shop.product();
  assert.match(product.id, /^pro_[a-z\d]{26}$/);
  assertHas(await paddle.products.get(product.id), { name: product.name, status: "active", taxCategory: "standard" });
  assert.deepEqual(ids(await all(paddle.products.list({ id: [product.id] }))), [product.id]);
});

everywhere("a price keeps what it was given", async (shop) => {
  const given = { name: "Team", trialPeriod: TRIAL, quantity: { minimum: 2, maximum: 9 }, customData: { tier: 2 } };
  const { id } = await shop.price(1200, given);
  assert.match(id, /^pri_[a-z\d]{26}$/);
  const product = { id: (await shop.product()).id };
  const expected = { ...given, status: "active", unitPrice: usd(1200), billingCycle: MONTH, product };
  assertHas(await paddle.prices.get(id, { include: ["product"] }), expected);
});

everywhere("a one-time price has no billing cycle, and can have no trial", async (shop) => {
  const [once, monthly] = [await shop.price(500, { billingCycle: null }), await shop.price(500)];
  assertHas(once, { billingCycle: null, trialPeriod: null, quantity: { minimum: 1, maximum: 100 } });
  const listed = async (recurring) => ids(await all(paddle.prices.list({ productId: [once.productId], recurring })));
  assert.deepEqual([await listed(false), await listed(true)], [[once.id], [monthly.id]]);
  const withTrial = shop.price(500, { billingCycle: null, trialPeriod: TRIAL });
  await refused(withTrial, "price_trial_period_requires_billing_cycle");
});

everywhere("an update of a price changes only what it names", async (shop) => {
  const { id, description } = await shop.price(1200, { name: "Team" });
  await paddle.prices.update(id, { unitPrice: usd(1500) });
  assertHas(await paddle.prices.get(id), { unitPrice: usd(1500), name: "Team", description, billingCycle: MONTH });
});

everywhere("an archived price is listed only when asked for, and can't be bought", async (shop) => {
  const [kept, old] = [await shop.price(1200), await shop.price(900)];
  assertHas(await paddle.prices.archive(old.id), { status: "archived" });
  const listed = async (status) => ids(await all(paddle.prices.list({ productId: [kept.productId], status })));
  assert.deepEqual(await listed(), [kept.id]);
  assert.deepEqual(await listed(["active", "archived"]), [old.id, kept.id]);
  await refused(shop.transaction([item(old)]), /archived|price/);
});

everywhere("a discount is found by its code, updated and archived", async (shop) => {
  const { id, code } = await shop.discount({ recur: true, usageLimit: 5 });
  assert.match(id, /^dsc_[a-z\d]{26}$/);
  const expected = { id, status: "active", type: "percentage", amount: "25", recur: true, usageLimit: 5, timesUsed: 0 };
  assertHas(await all(paddle.discounts.list({ code: [code] })), [expected]);
  assert.deepEqual(await all(paddle.discounts.list({ code: [unique()] })), []);

  await paddle.discounts.update(id, { amount: "30", enabledForCheckout: false });
  assertHas(await paddle.discounts.get(id), { amount: "30", enabledForCheckout: false, recur: true });
  assertHas(await paddle.discounts.archive(id), { status: "archived" });
});

everywhere("two discounts can't share a code", async (shop) => {
  const { code } = await shop.discount();
  await refused(shop.discount({ code }), "discount_code_conflict");
});

everywhere("a percentage and a flat discount come off a transaction", async (shop) => {
  const items = [item(await shop.price(1000), 2)];
  for (const [kind, discount] of [[{}, "500"], [{ type: "flat", amount: "300", currencyCode: "USD" }, "300"]]) {
    const discountId = (await shop.discount(kind)).id;
    const transaction = await shop.transaction(items, { discountId });
    assertHas(transaction, { discountId, details: { totals: { subtotal: "2000", discount } } });
    const { total, tax } = transaction.details.totals;
    assert.equal(total - tax, 2000 - discount);
  }
});

onEmulator("a discount comes off renewals only while it recurs", async (shop) => {
  const price = await shop.price(1000);
  const cases = [
    [{ recur: false }, ["750", "1000", "1000"]],
    [{ recur: true, maximumRecurringIntervals: 2 }, ["750", "750", "1000"]],
    [{ recur: true }, ["750", "750", "750"]],
  ];
  for (const [terms, totals] of cases) {
    const subscription = await shop.subscribed([item(price)], { discountId: (await shop.discount(terms)).id });
    await emulator.advance(63);
    assert.deepEqual((await shop.transactionsOf(subscription)).map(({ details }) => details.totals.total), totals);
  }
});

onEmulator("a discount that is used up or has expired is refused", async (shop) => {
  const items = [item(await shop.price(1000))];
  const once = await shop.discount({ usageLimit: 1 });
  await shop.paid(items, { discountId: once.id });
  assertHas(await paddle.discounts.get(once.id), { timesUsed: 1 });
  await refused(shop.transaction(items, { discountId: once.id }), "discount_usage_limit_exceeded");

  const brief = await shop.discount({ expiresAt: daysAfter(await emulator.now(), 1) });
  await emulator.advance(2);
  await refused(shop.transaction(items, { discountId: brief.id }), "discount_expired");
});
