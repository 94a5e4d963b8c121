// Bad requests, and what the emulator leaves out.
import assert from "node:assert/strict";
import { all } from "../support/checks.js";
import { item, usd } from "../support/shop.js";
import { clientWith, everywhere, onEmulator, paddle, refused } from "../support/target.js";

const INVALID = /^(bad_request|invalid_field)$/;
const absent = (prefix) => `${prefix}_01${"0".repeat(24)}`;

everywhere("a wrong key is refused", async () => {
  const listing = clientWith("pdl_sdbx_apikey_wrong").prices.list().next();
  await refused(listing, /^(authentication_malformed|invalid_token|forbidden)$/);
});

everywhere("an id that doesn't exist is a 404", async () => {
  const prefixes = { products: "pro", prices: "pri", discounts: "dsc", customers: "ctm", transactions: "txn" };
  for (const [kind, prefix] of Object.entries({ ...prefixes, subscriptions: "sub" })) {
    await refused(paddle[kind].get(absent(prefix)), "not_found", 404);
  }
  await refused(paddle.subscriptions.cancel(absent("sub"), { effectiveFrom: "immediately" }), "not_found", 404);
  await refused(paddle.customerPortalSessions.create(absent("ctm"), []), "not_found", 404);
});

everywhere("a bad field is a 400 that names it", async (shop) => {
  const price = await shop.price(1000);
  const cases = [
    ["email", () => shop.customer({ email: "no address" })],
    ["email", () => shop.customer({ email: undefined })],
    ["amount", () => shop.price(0, { unitPrice: usd("12.50") })],
    ["amount", () => shop.price(0, { unitPrice: { amount: 1200, currencyCode: "USD" } })],
    ["interval", () => shop.price(1000, { billingCycle: { interval: "fortnight", frequency: 1 } })],
    ["amount", () => shop.discount({ amount: "150" })],
    ["items", () => shop.transaction([])],
    ["quantity", () => shop.transaction([item(price, "two")])],
  ];
  for (const [field, call] of cases) {
    const { detail, errors } = await refused(call(), INVALID, 400);
    assert.ok(JSON.stringify([detail, errors]).includes(field), `${field} is not in: ${detail}`);
  }
});

everywhere("a choice that Paddle doesn't have is a 400", async (shop) => {
  const price = await shop.price(1000);
  const { id } = await shop.invoiced([item(price)]);
  await refused(paddle.subscriptions.cancel(id, { effectiveFrom: "tomorrow" }), INVALID, 400);
  await refused(paddle.subscriptions.update(id, { items: [item(price)], prorationBillingMode: "free" }), INVALID, 400);
  await refused(all(paddle.subscriptions.list({ status: ["cancelled"] })), INVALID, 400);
});

onEmulator("a route, field or filter that the emulator lacks is a 501 that names it", async (shop) => {
  const price = await shop.price(1000);
  const { id, customerId } = await shop.subscribed([item(price)]);
  const charge = { effectiveFrom: "immediately", items: [item(price)] };
  const cases = [
    ["reports", () => all(paddle.reports.list())],
    ["pricing-preview", () => paddle.pricingPreview.preview({ items: [item(price)] })],
    ["charge", () => paddle.subscriptions.createOneTimeCharge(id, charge)],
    ["products", () => paddle.products.update(price.productId, { name: "Renamed" })],
    ["checkout", () => shop.transaction([item(price)], { customerId, checkout: { url: "https://example.com" } })],
    ["search", () => all(paddle.customers.list({ search: "acme" }))],
  ];
  for (const [name, call] of cases) {
    const { detail } = await refused(call(), "not_implemented", 501);
    assert.ok(detail.includes(name), `${name} is not in: ${detail}`);
  }
});
