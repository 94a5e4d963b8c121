import assert from "node:assert/strict";
import { test } from "node:test";
import { MemoryStore } from "paidup";
import { brief, HOUR, world } from "./world.js";

test("a message refreshes the cache, and stands in if Paidup then stops", async (t) => {
  const { emulator, client, buy, cancel, channel } = await world(t);
  const { secret, next } = await channel();
  const [paidup, customer] = [client({ webhookSecret: secret }), { email: "ada@example.com" }];
  await Promise.all([paidup.access("ada"), paidup.access(customer)]);
  const bought = await buy("ada", "pri_pro", customer);
  const { type, data } = await paidup.verify(...(await next("pro")));
  assert.deepEqual([type, data.account], ["access.changed", { org_id: "ada" }]);
  for (const name of ["ada", customer]) assert.deepEqual(brief(await paidup.access(name)), [true, "pro", "live"]);

  await cancel(bought);
  const [body, headers] = await next("free");
  await emulator.stop();
  await paidup.verify(new TextEncoder().encode(body).buffer, new Headers(headers));
  assert.deepEqual(brief(await paidup.access("ada")), [false, "free", "stale"]);
});

test("the highest version stands, in whatever order messages come", async (t) => {
  const { emulator, client, buy, cancel, channel } = await world(t);
  const { secret, next } = await channel();
  const bought = await buy("ada", "pri_pro");
  const older = await next("pro");
  await cancel(bought);
  const newer = await next("free");
  await emulator.stop();
  const [inTurn, atOnce] = [client({ webhookSecret: secret }), client({ webhookSecret: secret })];
  for (const message of [older, newer, older]) await inTurn.verify(...message);
  await Promise.all([atOnce.verify(...newer), atOnce.verify(...older)]);
  for (const paidup of [inTurn, atOnce]) assert.deepEqual(brief(await paidup.access("ada")), [false, "free", "stale"]);
});

test("a late message doesn't replace an answer that was given after it", async (t) => {
  const { emulator, client, buy, channel, pass } = await world(t);
  const { secret, next } = await channel();
  const paidup = client({ webhookSecret: secret });
  await buy("ada", "pri_basic");
  const late = await next("basic");
  await buy("ada", "pri_pro");
  pass(Date.parse(JSON.parse(late[0]).timestamp) + 1 - Date.now());
  await paidup.access("ada");
  await emulator.stop();
  await paidup.verify(...late);
  assert.deepEqual(brief(await paidup.access("ada")), [true, "pro", "stale"]);
});

test("a message narrowed to another app takes nothing away", async (t) => {
  const { emulator, client, buy, channel } = await world(t);
  await buy("ada", "pri_pro");
  const { secret, next } = await channel({ app_key: "notes" });
  const paidup = client({ webhookSecret: secret });
  await paidup.access("ada");
  await buy("ada", "pri_notes");
  const { data } = await paidup.verify(...(await next()));
  assert.ok(data.entitlements.every((it) => it.app_key === "notes"));
  await emulator.stop();
  assert.deepEqual(brief(await paidup.access("ada")), [true, "pro", "stale"]);
});

test("a slow reply in one process doesn't undo a message that another took", async (t) => {
  const { relay, client, buy, channel } = await world(t);
  const [{ secret, next }, store] = [await channel(), new MemoryStore()];
  const [asker, listener] = [client({ store }), client({ store, webhookSecret: secret })];
  const [held, slow] = [relay.holdNext(), asker.access("ada")];
  const release = await held;
  await buy("ada", "pri_pro");
  await listener.verify(...(await next("pro")));
  assert.deepEqual(brief(await asker.access("ada")), [true, "pro", "live"]);
  release();
  assert.equal((await slow).active, false);
  assert.deepEqual(brief(await listener.access("ada")), [true, "pro", "cached"]);
});

test("a trial's notice has the fields of its type, and leaves the cache alone", async (t) => {
  const { emulator, client, channel } = await world(t);
  const { secret, next } = await channel({ events: ["trial.ending"] });
  await emulator.setPrice("pri_pro", { amount: 1000, interval: "month", trialDays: 2 });
  const { subscriptionId } = await emulator.subscribe("ada", { appKey: "teams", plan: "pro" });
  const paidup = client({ webhookSecret: secret });
  await paidup.access("ada");
  const { type, data } = await paidup.verify(...(await next()));
  assert.deepEqual([type, (await paidup.access("ada")).source], ["trial.ending", "cached"]);
  assert.deepEqual(data, {
    account: { org_id: "ada" },
    ends_at: (await paidup.billing.summary("ada")).subscription.trial_ends_at,
    subscription_id: subscriptionId,
    app_key: "teams",
    plan: "pro",
    will_be_billed: true,
  });
});

test("a forged, old or parsed message is an error, and it and a sample change nothing", async (t) => {
  const { emulator, client, channel, pass } = await world(t);
  const { id, secret, next } = await channel();
  const paidup = client({ webhookSecret: secret });
  await paidup.access("sample-org");
  await emulator.admin("POST", `/channels/${id}/test`, { type: "access.changed" });
  const [body, headers] = await next();
  const { sample, data } = await paidup.verify(Buffer.from(body), headers);
  assert.deepEqual([sample, data.account], [true, { org_id: "sample-org" }]);
  await assert.rejects(paidup.verify(body.replace('"sample":true,', ""), headers), { code: "INVALID_SIGNATURE" });
  await assert.rejects(paidup.verify(body, {}), { code: "INVALID_SIGNATURE" });
  await assert.rejects(paidup.verify(JSON.parse(body), headers), { code: "INVALID_REQUEST", message: /raw body/ });
  await assert.rejects(client().verify(body, headers), { code: "INVALID_OPTION" });
  assert.equal((await paidup.access("sample-org")).source, "cached");
  pass(HOUR);
  await assert.rejects(paidup.verify(body, headers), { code: "INVALID_SIGNATURE" });
});
