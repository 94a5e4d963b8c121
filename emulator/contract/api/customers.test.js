// Customers, their addresses and their portal.
import assert from "node:assert/strict";
import { all, assertHas, ids } from "../support/checks.js";
import { item, unique } from "../support/shop.js";
import { everywhere, onEmulator, paddle, refused } from "../support/target.js";

everywhere("a customer is found by email, and updated", async (shop) => {
  const { id, email } = await shop.customer({ name: undefined, customData: { org_id: "acme" } });
  assert.match(id, /^ctm_[a-z\d]{26}$/);
  const expected = { id, name: null, status: "active", locale: "en", customData: { org_id: "acme" } };
  assertHas(await all(paddle.customers.list({ email: [email] })), [expected]);

  const changes = { name: "Renamed", email: `${unique()}@example.com` };
  await paddle.customers.update(id, changes);
  assertHas(await paddle.customers.get(id), { ...expected, ...changes });
  assert.deepEqual(await all(paddle.customers.list({ email: [email] })), []);
});

everywhere("an email has one customer, even an archived one, and the refusal names it", async (shop) => {
  const { id, email } = await shop.customer();
  const again = () => refused(shop.customer({ email }), "customer_already_exists", 409);
  assert.ok((await again()).detail.includes(id));

  await paddle.customers.archive(id);
  await again();
  const listed = async (status) => ids(await all(paddle.customers.list({ email: [email], status })));
  assert.deepEqual([await listed(), await listed(["active", "archived"])], [[], [id]]);
  assertHas(await paddle.customers.update(id, { status: "active" }), { status: "active" });
});

everywhere("an address belongs to its customer", async (shop) => {
  const [{ customerId, addressId }, other] = [await shop.buyer(), await shop.customer()];
  const expected = { id: addressId, customerId, countryCode: "US", postalCode: "10001", status: "active" };
  assertHas(await paddle.addresses.get(customerId, addressId), expected);
  assertHas(await all(paddle.addresses.list(customerId)), [expected]);
  assert.deepEqual(await all(paddle.addresses.list(other.id)), []);
  await refused(paddle.addresses.get(other.id, addressId), "not_found", 404);
});

everywhere("a new customer has no credit", async (shop) => {
  assert.deepEqual(await paddle.customers.getCreditBalance((await shop.customer()).id), []);
});

everywhere("a portal session has an overview, and links for the subscriptions that are named", async (shop) => {
  const { id, customerId } = await shop.invoiced([item(await shop.price(1000))]);
  const general = await paddle.customerPortalSessions.create(customerId, []);
  assertHas(general, { customerId, urls: { subscriptions: [] } });
  assert.ok(URL.canParse(general.urls.general.overview));

  const { urls } = await paddle.customerPortalSessions.create(customerId, [id]);
  assertHas(urls.subscriptions, [{ id }]);
  assert.ok(URL.canParse(urls.subscriptions[0].cancelSubscription));
});

onEmulator("a portal's links open without a credential", async (shop) => {
  const { id, customerId } = await shop.subscribed([item(await shop.price(1000))]);
  const { general, subscriptions: [links] } = (await paddle.customerPortalSessions.create(customerId, [id])).urls;
  const page = async (url) => (await fetch(url)).text();
  assert.match(await page(general.overview), /Cancel subscription/);
  assert.match(await page(links.cancelSubscription), /Cancel subscription/);
  assert.match(await page(links.updateSubscriptionPaymentMethod), /Update payment method/);
});

everywhere("a business belongs to one customer, and goes from an invoice to its subscription", async (shop) => {
  const [buyer, other] = [await shop.buyer(), await shop.customer()];
  const { customerId } = buyer;
  const { id } = await paddle.businesses.create(customerId, { name: "Old name", contacts: [{ email: "a@example.com" }] });
  const expected = { id, customerId, name: "New name", status: "active", contacts: [{ email: "a@example.com" }] };
  assertHas(await paddle.businesses.update(customerId, id, { name: "New name" }), expected);
  assertHas(await all(paddle.businesses.list(customerId)), [expected]);
  await refused(paddle.businesses.get(other.id, id), "not_found", 404);

  const subscription = await shop.invoiced([item(await shop.price(1000))], { ...buyer, businessId: id });
  assert.equal(subscription.businessId, id);
  await paddle.businesses.update(customerId, id, { status: "archived" });
  assert.deepEqual(await all(paddle.businesses.list(customerId)), []);
});
