import assert from "node:assert/strict";
import { test } from "node:test";
import { MemoryStore } from "paidup";
import { askPaddle, brief, DAY, world } from "./world.js";

const EMAIL = "ada@example.com";

/** A world in which ada has Basic at $10 a month, and Pro costs $30. */
async function subscribed(t, org = "ada") {
  const it = await world(t);
  await it.emulator.setPrice("pri_pro", { amount: 3000, interval: "month" });
  return { ...it, bought: await it.emulator.subscribe(org, { appKey: "teams", plan: "basic", email: EMAIL }) };
}

test("the plans have their prices, and an org that is new has the free plan", async (t) => {
  const { client } = await subscribed(t);
  const plans = await client().billing.plans();
  const prices = Object.fromEntries(plans.map((it) => [it.plan_key, it.prices.map((price) => price.amount)]));
  assert.deepEqual(prices, { free: [], basic: ["1000"], audit: ["1000"], pro: ["3000"] });
  const { plan, subscription, payments, actions } = await client().billing.summary(7);
  assert.deepEqual([plan, subscription, payments, actions], ["free", null, [], []]);
});

test("a change costs what its preview said, once, and access shows it by every name", async (t) => {
  const { emulator, client, bought } = await subscribed(t);
  await emulator.admin("PUT", "/apps/teams/plans/extraSpace", { kind: "add_on", price_ids: ["pri_space"] });
  const [paidup, change] = [client(), { plan: "pro", quantity: 2, addOns: { extraSpace: 1 } }];
  await Promise.all(["ada", "bob", { email: EMAIL }].map((name) => paidup.access(name)));
  const { due_now, effective } = await paidup.billing.preview("ada", change);
  assert.deepEqual([effective, (await paidup.access("ada")).source], ["now", "cached"]);

  const agreed = { ...change, expectedDueNow: due_now, subscriptionId: bought.subscriptionId, actor: "user-1" };
  const replies = await Promise.all([paidup.billing.change("ada", agreed), paidup.billing.change("ada", agreed)]);
  assert.deepEqual(replies.map((it) => it.changed).sort(), [false, true]);
  const { subscription, payments } = await paidup.billing.summary("ada");
  assert.deepEqual([subscription.plan, subscription.quantity, subscription.add_ons], ["pro", 2, { extraSpace: 1 }]);
  assert.equal(payments.length, 2);
  assert.ok(Number(payments[0].total) > 5000 && Number(payments[0].total) <= Number(due_now), payments[0].total);
  for (const name of ["ada", { email: EMAIL }]) {
    assert.deepEqual(brief(await paidup.access(name)), [true, "pro", "live"]);
  }
  assert.equal((await paidup.access("bob")).source, "cached");
});

test("cancel, undo, pause and resume each reach the next access check", async (t) => {
  const { emulator, client } = await subscribed(t);
  const paidup = client();
  const reason = async () => (await paidup.access("ada")).entitlements[0].reason;
  assert.equal(await reason(), "active");
  assert.ok((await paidup.billing.cancel("ada")).subscription.cancels_at);
  assert.equal(await reason(), "ending");
  await paidup.billing.undo("ada");
  assert.equal(await reason(), "active");
  const resumeAt = new Date(Date.now() + 90 * DAY);
  const { subscription } = await paidup.billing.pause("ada", { resumeAt });
  assert.equal(subscription.resumes_at, resumeAt.toISOString());
  await emulator.advance(32);
  assert.equal(await reason(), "paused");
  await paidup.billing.resume("ada");
  assert.equal(await reason(), "active");
  await paidup.billing.cancel("ada", { when: "now" });
  assert.deepEqual(brief(await paidup.access("ada")), [false, "free", "live"]);
});

test("an overdue payment is made with a new card, and each payment has an invoice", async (t) => {
  const { emulator, bought, client } = await subscribed(t);
  const { billing } = client();
  await emulator.declineCard(bought.customerId);
  await assert.rejects(billing.change("ada", { plan: "pro" }), { code: "PAYMENT_FAILED", status: 402 });
  await emulator.advance(32);
  await assert.rejects(billing.change("ada", { plan: "pro" }), { code: "PAST_DUE", retryAfter: undefined });
  const { transaction_id } = await billing.paymentMethod("ada");
  await emulator.pay(transaction_id);
  assert.equal((await billing.summary("ada")).subscription.status, "active");
  assert.equal(new URL((await billing.invoice("ada", transaction_id)).url).origin, emulator.url);
  await assert.rejects(billing.invoice("bob", transaction_id), { status: 404 });
});

test("an ask from before a change is neither joined nor kept, in any process", async (t) => {
  const { relay, client } = await subscribed(t);
  const store = new MemoryStore();
  const paidup = client({ store });
  for (const [quantity, asker] of [[2, paidup], [3, client({ store })]]) {
    const [held, slow] = [relay.holdNext(), asker.access("ada", { fresh: true })];
    const release = await held;
    await paidup.billing.change("ada", { plan: "pro", quantity });
    release();
    assert.notEqual((await slow).limit("seats"), quantity);
    for (const it of [asker, paidup]) assert.equal((await it.access("ada")).limit("seats"), quantity);
  }
});

test("a change whose reply is lost is sent once, and the old answer is forgotten", async (t) => {
  const { relay, client } = await subscribed(t);
  const paidup = client({
    async fetch(url, init) {
      const reply = await fetch(url, init);
      return init.method === "POST" ? Promise.reject(new Error("The connection broke.")) : reply;
    },
  });
  await paidup.access("ada");
  await assert.rejects(paidup.billing.change("ada", { plan: "pro" }), { code: "UNAVAILABLE" });
  assert.equal(relay.requests.filter((it) => it.endsWith("/change")).length, 1);
  assert.deepEqual(brief(await paidup.access("ada")), [true, "pro", "live"]);
});

test("a payer keeps their last answer if Paidup stops right after a change", async (t) => {
  const { relay, client } = await subscribed(t);
  const paidup = client();
  await paidup.access("ada");
  await paidup.billing.change("ada", { plan: "pro" });
  relay.cut();
  assert.deepEqual(brief(await paidup.access("ada")), [true, "basic", "stale"]);
});

test("an error tells how long to wait", async (t) => {
  const { emulator, relay, client, bought } = await subscribed(t);
  const { next_billed_at } = await askPaddle(emulator, "GET", `/subscriptions/${bought.subscriptionId}`);
  await emulator.advance((Date.parse(next_billed_at) - (await emulator.now()) - 20 * 60_000) / DAY);
  const busy = await client().billing.change("ada", { plan: "pro" }).catch((error) => error);
  assert.deepEqual([busy.code, busy.status, busy.retryAfter > 0], ["BUSY", 409, true]);

  const inAMinute = new Date(Date.now() + 60_000).toUTCString();
  for (const [header, retryAfter] of [["7", 7], [inAMinute, 60], ["soon", undefined]]) {
    relay.instead = (response) => response.writeHead(503, { "Retry-After": header }).end();
    await assert.rejects(client().billing.undo("ada"), { code: "UNAVAILABLE", retryAfter });
  }
});

test("an org's id may have any characters", async (t) => {
  const org = "a/b ?#%2F zoë 🙂";
  const { client } = await subscribed(t, org);
  assert.equal((await client().billing.cancel(org)).changed, true);
  assert.equal((await client().billing.summary(org)).plan, "basic");
});

test("what would be sent as something else is refused, and so is a misspelled option", async (t) => {
  const { relay, client } = await subscribed(t);
  const { billing } = client();
  for (const [call, message] of [
    [() => billing.cancel(undefined), /orgId/],
    [() => billing.summary(".."), /orgId/],
    [() => billing.cancel("ada", "now"), /options must be an object/],
    [() => billing.pause("ada", new Date()), /options must be an object/],
    [() => billing.pause("ada", { resumeAt: new Date("never") }), /resumeAt/],
    [() => billing.change("ada", { plan: "pro", quantity: NaN }), /quantity/],
    [() => billing.invoice("ada"), /transactionId/],
  ]) {
    await assert.rejects(call, { code: "INVALID_REQUEST", message });
  }
  assert.deepEqual(relay.requests, []);
  await assert.rejects(billing.change("ada", { plan: "pro", seats: 2 }), { code: "INVALID_REQUEST", message: /seats/ });
});

test("a key of scope access may read, and may not change", async (t) => {
  const { emulator, client } = await subscribed(t);
  const { billing } = client({ key: (await emulator.admin("POST", "/keys", { name: "app", scope: "access" })).key });
  assert.equal((await billing.summary("ada")).plan, "basic");
  await assert.rejects(billing.cancel("ada"), { code: "FORBIDDEN" });
});
