// The emulator's shapes beside Paddle's published samples, which are kept outside the project.
import assert from "node:assert/strict";
import { existsSync, readFileSync, readdirSync } from "node:fs";
import test from "node:test";
import { startForwarding } from "./support/handler.js";
import { compare } from "./support/shapes.js";
import { item } from "./support/shop.js";
import { tellStory } from "./support/story.js";

const SAMPLES = new URL("../../../shared/paddle-samples/", import.meta.url);
const sample = (path) => JSON.parse(readFileSync(new URL(path, SAMPLES), "utf8"));
const skip = !existsSync(SAMPLES) && "../shared/paddle-samples does not exist";
/** The emulator has no prices by country, and none of its adjustments is prorated. */
const NEVER_FILLED = /\.unit_price_overrides$|^list-adjustments .*\.proration$/;

test("a comparison finds a missing key and another type, and lets null stand for anything", () => {
  const theirs = { id: "a", gone: null, items: [{ amount: "1", note: "b" }], period: { ends_at: "c" }, tags: ["d"] };
  const ours = { id: "e", more: 1, items: [{ amount: 1, note: null }], period: null, tags: [] };
  assert.deepEqual(compare(theirs, [ours]), {
    wrong: [".gone is missing", ".items[].amount is number, not string"],
    unseen: [".period", ".tags"],
  });
});

test("the emulator has every key of Paddle's samples, with the same type", { skip }, async (t) => {
  const world = await startForwarding(t);
  await tellStory(world);
  const unseen = [];
  const check = (name, theirs, ours) =>
    t.test(name, () => {
      const found = compare(theirs, ours);
      unseen.push(...found.unseen.map((path) => `${name} ${path}`));
      assert.deepEqual(found.wrong, []);
    });

  const webhooks = world.handler.received.map(({ json }) => json);
  const ofType = (events, type) => events.filter(({ event_type }) => event_type === type);
  for (const file of readdirSync(new URL("webhooks", SAMPLES))) {
    const theirs = sample(`webhooks/${file}`);
    const ours = ofType(webhooks, theirs.event_type);
    if (ours.length > 0) await check(theirs.event_type, theirs, ours);
  }

  // Not through the SDK, which would hide the keys that it doesn't know.
  const ask = (path, method = "GET", body) => world.emulator.request(method, `/emulator/paddle${path}`, body);
  const price = await world.shop.price(1000);
  const paid = await world.shop.paid([item(price)]);
  const invoice = {
    items: [{ price_id: price.id, quantity: 1 }],
    customer_id: paid.customerId,
    address_id: paid.addressId,
    collection_mode: "manual",
    billing_details: { payment_terms: { interval: "day", frequency: 14 } },
    status: "billed",
  };
  const replies = {
    "create-transaction": await ask("/transactions", "POST", invoice),
    "get-customer": await ask(`/customers/${paid.customerId}`),
    "get-subscription": await ask(`/subscriptions/${paid.subscriptionId}`),
    "get-transaction": await ask(`/transactions/${paid.id}`),
  };
  for (const list of ["adjustments", "customers", "event-types", "subscriptions", "transactions"]) {
    replies[`list-${list}`] = await ask(`/${list}`);
  }
  for (const [name, ours] of Object.entries(replies)) await check(name, sample(`api/${name}.json`), [ours]);

  const [theirs, ours] = [sample("api/list-events.json"), await ask("/events?per_page=200&order_by=id[ASC]")];
  for (const type of new Set(theirs.data.map(({ event_type }) => event_type))) {
    const only = (page) => ({ ...page, data: ofType(page.data, type) });
    await check(`list-events: ${type}`, only(theirs), [only(ours)]);
  }

  const refusal = await (await fetch(`${world.emulator.api}/prices`)).json();
  await check("an error", sample("api/too_many_requests_error.json"), [refusal]);
  assert.deepEqual(unseen.filter((place) => !NEVER_FILLED.test(place)), [], "Nothing here showed what is inside");
});
