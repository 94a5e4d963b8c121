// What a seller's own handler gets from --forward.
import assert from "node:assert/strict";
import test from "node:test";
import * as sdk from "@paddle/paddle-node-sdk";
import { all } from "./support/checks.js";
import { startForwarding } from "./support/handler.js";
import { item } from "./support/shop.js";
import { tellStory } from "./support/story.js";

const TYPES = Object.entries({
  address: "created",
  adjustment: "created updated",
  business: "created updated",
  customer: "created updated",
  discount: "created updated",
  price: "created updated",
  product: "created",
  subscription: "activated canceled created past_due paused resumed trialing updated",
  transaction: "billed canceled completed created paid past_due payment_failed ready updated",
}).flatMap(([entity, verbs]) => verbs.split(" ").map((verb) => `${entity}.${verb}`));

const className = (type) => `${type.replace(/(?:^|[._])(.)/g, (_, letter) => letter.toUpperCase())}Event`;
const recorded = async (paddle, after) =>
  (await all(paddle.events.list({ orderBy: "id[ASC]", after }))).map(({ eventId }) => eventId);

/** The SDK copies fields without checking them, so one that it needs and didn't get shows as `undefined`. */
function undefinedPaths(value, path) {
  if (value === undefined) return [path];
  if (value === null || typeof value !== "object") return [];
  return Object.entries(value).flatMap(([key, inner]) => undefinedPaths(inner, `${path}.${key}`));
}

test("the SDK verifies every webhook, and parses it as its own class", async (t) => {
  const world = await startForwarding(t);
  await tellStory(world);
  const { received } = world.handler;
  for (const { json, event, error } of received) {
    assert.ifError(error);
    assert.equal(event.constructor, sdk[className(json.event_type)], json.event_type);
    assert.deepEqual([event.eventId, event.data.id], [json.event_id, json.data.id]);
    assert.match(event.notificationId, /^ntf_[a-z\d]{26}$/);
  }
  const missing = received.flatMap(({ event }) => undefinedPaths(event, event.eventType.split(".")[0]));
  assert.deepEqual([...new Set(missing)], []);
  assert.deepEqual([...new Set(received.map(({ json }) => json.event_type))].sort(), TYPES);
  assert.deepEqual(received.map(({ json }) => json.event_id), await recorded(world.paddle), "each once, in order");

  const { body, signature } = received.at(-1);
  await assert.rejects(world.paddle.webhooks.unmarshal(body, "another secret", signature), /verification failed/);
  await t.test("occurred_at has six decimals", () => {
    for (const { json } of received) assert.match(json.occurred_at, /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{6}Z$/);
  });
  t.diagnostic(`${received.length} webhooks of ${TYPES.length} types`);
});

/** Buys and renews in that mode. Gives the ids of the events that happened, and a way to read those that arrived. */
async function buyWith(t, mode) {
  const { emulator, paddle, handler, shop } = await startForwarding(t);
  const items = [item(await shop.price(1000))];
  await emulator.setDelivery(mode);
  const before = (await recorded(paddle)).at(-1);
  handler.received.length = 0;
  await shop.subscribed(items);
  await emulator.advance(100);
  const happened = await recorded(paddle, before);
  assert.ok(happened.length > 10);
  return { emulator, handler, happened, arrived: () => handler.received.map(({ event }) => event.eventId) };
}

test("shuffled webhooks all arrive, in another order", async (t) => {
  const { happened, arrived } = await buyWith(t, "shuffled");
  assert.notDeepEqual(arrived(), happened);
  assert.deepEqual(arrived().sort(), happened);
});

test("duplicated webhooks arrive twice, as a retry does", async (t) => {
  const { happened, arrived, handler } = await buyWith(t, "duplicated");
  assert.deepEqual(arrived().sort(), happened.flatMap((id) => [id, id]));
  assert.equal(new Set(handler.received.map(({ body }) => body)).size, happened.length);
});

test("dropped webhooks never arrive, though their events are on record", async (t) => {
  const { emulator, arrived } = await buyWith(t, "dropped");
  await emulator.setDelivery("normal");
  assert.deepEqual(arrived(), []);
});

test("held webhooks arrive in order when the mode changes", async (t) => {
  const { emulator, happened, arrived } = await buyWith(t, "held");
  assert.deepEqual(arrived(), []);
  await emulator.setDelivery("normal");
  assert.deepEqual(arrived(), happened);
});

test("a handler that fails is a warning, and the purchase stands", async (t) => {
  const { emulator, paddle, handler, shop } = await startForwarding(t);
  const { id } = await shop.transaction([item(await shop.price(1000))], await shop.buyer());
  await emulator.now();
  handler.status = 500;
  const { warnings } = await emulator.request("POST", `/emulator/transactions/${id}/pay`, {});
  assert.match(JSON.stringify(warnings), /500/);
  assert.equal((await paddle.transactions.get(id)).status, "completed");
});
