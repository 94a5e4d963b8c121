import assert from "node:assert/strict";
import { test } from "node:test";
import { brief, subscription, world } from "./world.js";

test("checkout and the portal go through to Paddle, and a refusal keeps its code", async (t) => {
  const { server, paddle, client } = await world(t);
  const data = {
    id: "txn_1",
    checkout: { url: "https://pay.example" },
    urls: { general: { overview: "https://portal.example" } },
  };
  paddle.answer = () => ({ status: 201, body: { data } });
  const paidup = client();
  const checkout = await paidup.checkout({ orgId: 7, plan: "pro", quantity: 5 });
  assert.deepEqual(checkout, {
    transactionId: "txn_1",
    checkoutUrl: "https://pay.example",
    provider: "paddle",
    isReactivation: false,
  });
  const order = JSON.parse(paddle.requests.at(-1).body);
  assert.deepEqual([order.items, order.custom_data.org_id], [[{ price_id: "pri_pro", quantity: 5 }], "7"]);
  await assert.rejects(paidup.checkout({ orgId: 7, plan: "pro", seats: 5 }), {
    code: "INVALID_REQUEST",
    message: /seats/,
  });

  await server.deliver(subscription("7", "pri_pro"));
  await assert.rejects(paidup.checkout({ orgId: 7, priceId: "pri_basic" }), {
    code: "ENTITLEMENT_ALREADY_ACTIVE",
    status: 409,
  });
  assert.deepEqual(await paidup.portal({ orgId: 7 }), { url: "https://portal.example", shared: false });
  await assert.rejects(client({ app: "a/b?c" }).portal({ orgId: 7 }), { code: "APP_NOT_FOUND" });
  await server.stop();
  await assert.rejects(paidup.portal({ orgId: 7 }), { code: "UNAVAILABLE" });
  await assert.rejects(paidup.confirm("txn_1"), { code: "UNAVAILABLE" });
});

test("confirming refreshes the buyer's whole answer, by each of their names", async (t) => {
  const { server, client, paddleHas } = await world(t);
  await server.deliver(subscription("ada", "pri_pro"));
  const [paidup, email] = [client(), { email: "ada@example.com" }];
  await Promise.all([paidup.access("ada"), paidup.access(email), paidup.access("bob")]);
  paddleHas("ada", "pri_audit");
  const { state, entitlements } = await paidup.confirm("txn_1");
  assert.deepEqual([state, entitlements.map((it) => it.plans)], ["completed", [["audit"]]]);
  const ada = await paidup.access("ada");
  assert.deepEqual([...brief(ada), ada.can("audit")], [true, "pro", "cached", true]);
  assert.deepEqual(brief(await paidup.access(email)), [true, "pro", "live"]);
  assert.deepEqual(brief(await paidup.access("bob")), [false, "free", "cached"]);
});

test("a payment that has not completed unlocks nothing", async (t) => {
  const { client, paddleHas } = await world(t);
  paddleHas("ada", "pri_pro", "paid");
  assert.deepEqual(await client().confirm("txn_1"), { state: "pending", entitlements: [] });
});

test("a buyer keeps what was confirmed if Paidup stops right after", async (t) => {
  const { server, relay, client, paddleHas } = await world(t);
  const paidup = client();
  await paidup.access("ada");
  paddleHas("ada", "pri_pro");
  const [held, confirmed] = [relay.holdNext(), paidup.confirm("txn_1")];
  const release = await held;
  await server.stop();
  release();
  assert.equal((await confirmed).state, "completed");
  assert.deepEqual(brief(await paidup.access("ada")), [true, "pro", "stale"]);
});

test("an ask from before the payment is neither joined nor kept after confirming", async (t) => {
  const { relay, client, paddleHas } = await world(t);
  const paidup = client();
  const [held, slow] = [relay.holdNext(), paidup.access("ada")];
  const release = await held;
  paddleHas("ada", "pri_pro");
  await paidup.confirm("txn_1");
  release();
  assert.equal((await slow).active, false);
  assert.deepEqual(brief(await paidup.access("ada")), [true, "pro", "cached"]);
});
