import assert from "node:assert/strict";
import { test } from "node:test";
import { askPaddle, brief, world } from "./world.js";

test("checkout and the portal go through to Paddle, and a refusal keeps its code", async (t) => {
  const { emulator, client } = await world(t);
  const paidup = client();
  const { transactionId, checkoutUrl, ...rest } = await paidup.checkout({ orgId: 7, plan: "pro", quantity: 5 });
  assert.equal(checkoutUrl, `${emulator.url}/emulator/checkout?_ptxn=${transactionId}`);
  assert.deepEqual(rest, { provider: "paddle", isReactivation: false });
  const { items, custom_data } = await askPaddle(emulator, "GET", `/transactions/${transactionId}`);
  assert.deepEqual([items.map((it) => [it.price.id, it.quantity]), custom_data.org_id], [[["pri_pro", 5]], "7"]);
  await assert.rejects(paidup.checkout({ orgId: 7, plan: "pro", seats: 5 }), {
    code: "INVALID_REQUEST",
    message: /seats/,
  });

  await emulator.pay(transactionId);
  await assert.rejects(paidup.checkout({ orgId: 7, priceId: "pri_basic" }), {
    code: "ENTITLEMENT_ALREADY_ACTIVE",
    status: 409,
  });
  const { url, shared } = await paidup.portal({ orgId: 7 });
  assert.deepEqual([new URL(url).origin, shared], [emulator.url, false]);
  await assert.rejects(client({ app: "a/b?c" }).portal({ orgId: 7 }), { code: "APP_NOT_FOUND" });
  await emulator.stop();
  await assert.rejects(paidup.portal({ orgId: 7 }), { code: "UNAVAILABLE" });
  await assert.rejects(paidup.confirm(transactionId), { code: "UNAVAILABLE" });
});

test("confirming refreshes the buyer's whole answer, by each of their names", async (t) => {
  const { client, buy, buyUnheard } = await world(t);
  const [paidup, email] = [client(), { email: "ada@example.com" }];
  await buy("ada", "pri_pro", email);
  await Promise.all([paidup.access("ada"), paidup.access(email), paidup.access("bob")]);
  const { state, entitlements } = await paidup.confirm(await buyUnheard("ada", "pri_audit", email));
  assert.deepEqual([state, entitlements.map((it) => it.plans)], ["completed", [["audit"]]]);
  const ada = await paidup.access("ada");
  assert.deepEqual([...brief(ada), ada.can("audit")], [true, "pro", "cached", true]);
  assert.deepEqual(brief(await paidup.access(email)), [true, "pro", "live"]);
  assert.deepEqual(brief(await paidup.access("bob")), [false, "free", "cached"]);
});

test("a payment that has not completed unlocks nothing", async (t) => {
  const { client } = await world(t);
  const { transactionId } = await client().checkout({ orgId: "ada", plan: "pro" });
  assert.deepEqual(await client().confirm(transactionId), { state: "unpaid", entitlements: [] });
  assert.deepEqual(await client().confirm("txn_unknown"), { state: "pending", entitlements: [] });
});

test("a buyer keeps what was confirmed if Paidup stops right after", async (t) => {
  const { emulator, relay, client, buyUnheard } = await world(t);
  const paidup = client();
  await paidup.access("ada");
  const transactionId = await buyUnheard("ada", "pri_pro");
  const [held, confirmed] = [relay.holdNext(), paidup.confirm(transactionId)];
  const release = await held;
  await emulator.stop();
  release();
  assert.equal((await confirmed).state, "completed");
  assert.deepEqual(brief(await paidup.access("ada")), [true, "pro", "stale"]);
});

test("an ask from before the payment is neither joined nor kept after confirming", async (t) => {
  const { relay, client, buyUnheard } = await world(t);
  const paidup = client();
  const [held, slow] = [relay.holdNext(), paidup.access("ada")];
  const release = await held;
  await paidup.confirm(await buyUnheard("ada", "pri_pro"));
  release();
  assert.equal((await slow).active, false);
  assert.deepEqual(brief(await paidup.access("ada")), [true, "pro", "cached"]);
});
