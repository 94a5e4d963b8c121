// Order, paging and the record of events.
import assert from "node:assert/strict";
import { EventName, SubscriptionCreatedEvent } from "@paddle/paddle-node-sdk";
import { all, assertHas, eventually, ids } from "../support/checks.js";
import { item } from "../support/shop.js";
import { emulator, everywhere, onEmulator, paddle } from "../support/target.js";

async function fivePrices(shop) {
  const prices = [];
  for (const cents of [100, 200, 300, 400, 500]) prices.push(await shop.price(cents));
  return { filter: { productId: [prices[0].productId] }, oldestFirst: ids(prices) };
}

everywhere("a list is newest first, and is paged until it has no more", async (shop) => {
  const { filter, oldestFirst } = await fivePrices(shop);
  const [list, pages] = [paddle.prices.list({ ...filter, perPage: 2 }), []];
  while (list.hasMore) pages.push(ids(await list.next()));
  assert.deepEqual(pages.map((page) => page.length), [2, 2, 1]);
  assert.deepEqual(pages.flat(), oldestFirst.toReversed());
  assert.deepEqual(await list.next(), [], "the last page still names a next one");
});

everywhere("a list goes on after an id, in either order", async (shop) => {
  const { filter, oldestFirst } = await fivePrices(shop);
  const after = async (orderBy) =>
    ids(await all(paddle.prices.list({ ...filter, orderBy, after: oldestFirst[1], perPage: 2 })));
  assert.deepEqual(await after("id[ASC]"), oldestFirst.slice(2));
  assert.deepEqual(await after("id[DESC]"), oldestFirst.slice(0, 1));
});

everywhere("a full last page says that there is no more", async (shop) => {
  const list = paddle.prices.list({ ...(await fivePrices(shop)).filter, perPage: 5 });
  assert.deepEqual([(await list.next()).length, list.hasMore, list.estimatedTotal], [5, false, 5]);
});

everywhere("a page of transactions holds at most 30", async (shop) => {
  const [price, { id: customerId }] = [await shop.price(1000), await shop.customer()];
  for (let made = 0; made < 31; made++) await shop.transaction([item(price)], { customerId });
  const list = paddle.transactions.list({ customerId: [customerId], perPage: 200 });
  assert.deepEqual([(await list.next()).length, (await list.next()).length, list.hasMore], [30, 1, false]);
});

everywhere("the record of events has what was done, in order, and can be read on from an id", async (shop) => {
  const { id: productId } = await shop.product();
  const newest = () => paddle.events.list({ perPage: 50 }).next();
  const start = await eventually("an event", async () => (await newest()).find(({ data }) => data.id === productId));
  const subscription = await shop.invoiced([item(await shop.price(1000))]);

  const since = (more) => all(paddle.events.list({ after: start.eventId, orderBy: "id[ASC]", ...more }));
  const isOurs = (event) => event instanceof SubscriptionCreatedEvent && event.data.id === subscription.id;
  const created = await eventually("subscription.created", async () => (await since()).find(isOurs));
  assertHas(created, { notificationId: null, data: { customerId: subscription.customerId } });
  assert.match(created.data.transactionId, /^txn_/);

  const eventIds = (await since({ perPage: 3 })).map(({ eventId }) => eventId);
  assert.ok(eventIds.includes(created.eventId));
  assert.deepEqual(eventIds, [...new Set(eventIds)].sort());
  const types = (await since({ eventType: ["price.created", "customer.created"] })).map(({ eventType }) => eventType);
  assert.deepEqual(new Set(types), new Set(["price.created", "customer.created"]));
});

everywhere("the types of event are listed", async () => {
  const types = await paddle.eventTypes.list();
  for (const name of [EventName.SubscriptionCanceled, EventName.TransactionCompleted, EventName.AdjustmentUpdated]) {
    const type = types.find((type) => type.name === name);
    assertHas(type, { availableVersions: [1] });
    assert.ok(type.description && type.group);
  }
});

onEmulator("Paidup's own webhook route is a destination", async () => {
  const destination = `${emulator.url}/api/webhooks/paddle`;
  const destinations = await paddle.notificationSettings.list();
  assertHas(destinations, [{ destination, active: true, type: "url" }]);
  assert.ok(destinations[0].subscribedEvents.some(({ name }) => name === "subscription.updated"));
});
