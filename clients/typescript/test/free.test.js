// What an account with no answer of its own gets in an outage.

import assert from "node:assert/strict";
import { test } from "node:test";
import { MemoryStore } from "paidup";
import { brief, DAY, SECOND, world } from "./world.js";

const FREE = { active: false, plan: "free", features: ["read"], limits: { projects: 1 }, entitlements: [] };
const NOTHING = { active: false, plan: null, features: [], limits: {}, entitlements: [] };

async function assertDefault(paidup, expected) {
  assert.deepEqual({ ...(await paidup.access("stranger")) }, { ...expected, source: "default" });
}

test("another account's plan, add-on or grant is never taken for the free plan", async (t) => {
  const { emulator, relay, client, buy, cancel } = await world(t);
  await buy("payer", "pri_pro");
  await buy("adder", "pri_audit");
  await emulator.admin("PUT", "/grants/gift", { org_id: "friend", app_key: "teams", plan: "audit", reason: "Test" });
  await cancel(await buy("leaver", "pri_pro"));
  const [unaware, aware] = [client(), client()];
  assert.equal((await aware.access("leaver")).entitlements.length, 1);
  for (const org of ["payer", "adder", "friend"]) await Promise.all([unaware.access(org), aware.access(org)]);
  relay.cut();
  await assertDefault(unaware, NOTHING);
  await assertDefault(aware, FREE);
});

test("the free plan outlasts the store, reaches other processes, and can't be edited by a caller", async (t) => {
  const { relay, client, pass } = await world(t);
  const store = new MemoryStore();
  const [first, forgetful] = [client({ store }), client({ store: { get() {}, set() {} } })];
  for (const paidup of [first, forgetful]) (await paidup.access("ada")).features.push("sso");
  relay.cut();
  pass(30 * DAY);
  (await forgetful.access("stranger")).features.push("sso");
  for (const paidup of [first, forgetful, client({ store })]) await assertDefault(paidup, FREE);
  await assertDefault(client({ store, app: "notes" }), NOTHING);
});

test("the newest free plan stands, and one that was removed is gone", async (t) => {
  const { emulator, relay, client, pass } = await world(t);
  const store = new MemoryStore();
  const [earlier, later] = [client({ store }), client({ store })];
  await earlier.access("ada");
  await emulator.admin("DELETE", "/apps/teams/plans/free");
  pass(SECOND);
  await later.access("bob");
  relay.cut();
  for (const paidup of [earlier, later]) await assertDefault(paidup, NOTHING);
});

test("a message shows the free plan too", async (t) => {
  const { relay, client, buy, cancel, channel } = await world(t);
  const { secret, next } = await channel();
  const paidup = client({ webhookSecret: secret });
  const bought = await buy("ada", "pri_pro");
  await next("pro");
  await cancel(bought);
  await paidup.verify(...(await next("free")));
  relay.cut();
  await assertDefault(paidup, FREE);
});

test("the list of plans shows the free plan as an access check does", async (t) => {
  const { emulator, relay, client } = await world(t);
  const free = { kind: "free", features: ["z", "a"], limits: { a: 1, b: "unlimited" }, per_unit: { a: 2, b: 1, c: 4 } };
  await emulator.admin("PUT", "/apps/teams/plans/free", free);
  const [paidup, real] = [client(), await client().access("ada")];
  assert.deepEqual(brief(real), [false, "free", "live"]);
  await paidup.billing.plans();
  relay.cut();
  await assertDefault(paidup, real);
});
