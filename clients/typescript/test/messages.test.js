import assert from "node:assert/strict";
import { test } from "node:test";
import { MemoryStore } from "paidup";
import { brief, CANCELED, HOUR, subscription, world } from "./world.js";

test("a message refreshes the cache, and stands in if Paidup then stops", async (t) => {
  const { server, client, channel } = await world(t);
  const { secret, next } = await channel();
  const [paidup, customer] = [client({ webhookSecret: secret }), { customerId: "ctm_616461" }];
  await Promise.all([paidup.access("ada"), paidup.access(customer)]);
  await server.deliver(subscription("ada", "pri_pro"));
  const { type, data } = await paidup.verify(...(await next()));
  assert.deepEqual([type, data.account], ["access.changed", { org_id: "ada" }]);
  for (const name of ["ada", customer]) assert.deepEqual(brief(await paidup.access(name)), [true, "pro", "live"]);

  await server.deliver(subscription("ada", "pri_pro", CANCELED));
  const [body, headers] = await next();
  await server.stop();
  await paidup.verify(new TextEncoder().encode(body).buffer, new Headers(headers));
  assert.deepEqual(brief(await paidup.access("ada")), [false, "free", "stale"]);
});

test("the highest version stands, in whatever order messages come", async (t) => {
  const { server, client, channel } = await world(t);
  const { secret, next } = await channel();
  await server.deliver(subscription("ada", "pri_pro"));
  const older = await next();
  await server.deliver(subscription("ada", "pri_pro", CANCELED));
  const newer = await next();
  await server.stop();
  const [inTurn, atOnce] = [client({ webhookSecret: secret }), client({ webhookSecret: secret })];
  for (const message of [older, newer, older]) await inTurn.verify(...message);
  await Promise.all([atOnce.verify(...newer), atOnce.verify(...older)]);
  for (const paidup of [inTurn, atOnce]) assert.deepEqual(brief(await paidup.access("ada")), [false, "free", "stale"]);
});

test("a late message doesn't replace an answer that was given after it", async (t) => {
  const { server, client, channel, pass } = await world(t);
  const { secret, next } = await channel();
  const paidup = client({ webhookSecret: secret });
  await server.deliver(subscription("ada", "pri_basic"));
  const late = await next();
  await server.deliver(subscription("ada", "pri_pro"));
  pass(Date.parse(JSON.parse(late[0]).timestamp) + 1 - Date.now());
  await paidup.access("ada");
  await server.stop();
  await paidup.verify(...late);
  assert.deepEqual(brief(await paidup.access("ada")), [true, "pro", "stale"]);
});

test("a message narrowed to another app takes nothing away", async (t) => {
  const { server, client, channel } = await world(t);
  await server.deliver(subscription("ada", "pri_pro"));
  const { secret, next } = await channel({ app_key: "notes" });
  const paidup = client({ webhookSecret: secret });
  await paidup.access("ada");
  await server.deliver(subscription("ada", "pri_notes"));
  const { data } = await paidup.verify(...(await next()));
  assert.ok(data.entitlements.every((it) => it.app_key === "notes"));
  await server.stop();
  assert.deepEqual(brief(await paidup.access("ada")), [true, "pro", "stale"]);
});

test("a slow reply in one process doesn't undo a message that another took", async (t) => {
  const { server, relay, client, channel } = await world(t);
  const [{ secret, next }, store] = [await channel(), new MemoryStore()];
  const [asker, listener] = [client({ store }), client({ store, webhookSecret: secret })];
  const [held, slow] = [relay.holdNext(), asker.access("ada")];
  const release = await held;
  await server.deliver(subscription("ada", "pri_pro"));
  await listener.verify(...(await next()));
  assert.deepEqual(brief(await asker.access("ada")), [true, "pro", "live"]);
  release();
  assert.equal((await slow).active, false);
  assert.deepEqual(brief(await listener.access("ada")), [true, "pro", "cached"]);
});

test("a forged, old or parsed message is an error, and it and a sample change nothing", async (t) => {
  const { server, client, channel, pass } = await world(t);
  const { id, secret, next } = await channel();
  const paidup = client({ webhookSecret: secret });
  await paidup.access("sample-org");
  await server.admin("POST", `/channels/${id}/test`, { type: "access.changed" });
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
