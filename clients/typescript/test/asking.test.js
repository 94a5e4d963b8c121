import assert from "node:assert/strict";
import { test } from "node:test";
import { MemoryStore } from "paidup";
import { brief, HOUR, SECOND, world } from "./world.js";

test("an answer has the plan, its features and its limits", async (t) => {
  const { client, buy } = await world(t);
  await buy("ada", "pri_pro");
  await buy("bob", "pri_audit");
  const [ada, bob] = [await client().access("ada"), await client().access("bob")];
  assert.deepEqual(brief(ada), [true, "pro", "live"]);
  assert.deepEqual(
    ["sso", "read", "edit"].map((it) => ada.can(it)),
    [true, true, false],
  );
  assert.deepEqual(
    ["projects", "seats", "other", "constructor"].map((it) => ada.limit(it)),
    [Infinity, 3, 0, 0],
  );
  assert.equal(ada.entitlements[0].reason, "active");
  assert.deepEqual([...brief(bob), bob.can("audit"), bob.limit("projects")], [false, "free", "live", true, 1]);
});

test("an answer survives JSON, with its unlimited limits", async (t) => {
  const { client, buy } = await world(t);
  await buy("ada", "pri_pro");
  const ada = await client().access("ada");
  const copy = JSON.parse(JSON.stringify(ada));
  assert.deepEqual(copy, { ...ada });
  assert.deepEqual([...brief(copy), copy.limits], [true, "pro", "live", { projects: "unlimited", seats: 3 }]);
});

test("an app without plans has only active, and another app's purchase gives nothing", async (t) => {
  const { client, buy } = await world(t);
  await buy("ada", "pri_notes");
  assert.deepEqual(brief(await client({ app: "notes" }).access("ada")), [true, null, "live"]);
  assert.deepEqual(brief(await client().access("ada")), [false, "free", "live"]);
  assert.deepEqual(brief(await client({ app: "constructor" }).access("ada")), [false, null, "live"]);
});

test("an account is found by any of its names, whatever characters they have", async (t) => {
  const { client, buy } = await world(t);
  const [paidup, orgs] = [client(), ["a&org_id=b", "a+b c", "50%/#?", "zoë 株 🙂", "__proto__", "42"]];
  for (const org of orgs) await buy(org, "pri_pro");
  for (const org of orgs) assert.equal((await paidup.access(org)).entitlements[0].org_id, org);
  assert.equal((await paidup.access("a b+c")).active, false);
  assert.deepEqual(brief(await paidup.access(42)), [true, "pro", "cached"]);

  const email = "a+b@example.com";
  const { customerId, subscriptionId, transactionId } = await buy("ada", "pri_pro", { email });
  for (const name of [{ customerId }, { subscriptionId }, { transactionId }, { email }]) {
    assert.deepEqual(brief(await paidup.access(name)), [true, "pro", "live"]);
  }
  assert.equal((await paidup.access({ email: " A+B@Example.com " })).source, "cached");
  assert.equal((await paidup.access({ customerId: "42" })).active, false);
});

test("a name that is missing, doubled or no id is an error", async (t) => {
  const { relay, client } = await world(t);
  const names = [undefined, null, "", " ", NaN, 2 ** 53, true, "\ud800", {}, [], { org_id: "a" }, { orgId: null }];
  for (const name of [...names, { orgId: "a", email: "a@example.com" }]) {
    await assert.rejects(client().access(name), { name: "PaidupError", code: "INVALID_REQUEST" });
  }
  assert.deepEqual(relay.requests, []);
});

test("a no is cached for 3 s and a yes for 30", async (t) => {
  const { client, buy, cancel, pass } = await world(t);
  const paidup = client();
  await paidup.access("ada");
  const bought = await buy("ada", "pri_pro");
  pass(3 * SECOND - 1);
  assert.deepEqual(brief(await paidup.access("ada")), [false, "free", "cached"]);
  pass(1);
  assert.deepEqual(brief(await paidup.access("ada")), [true, "pro", "live"]);
  await cancel(bought);
  pass(30 * SECOND - 1);
  assert.deepEqual(brief(await paidup.access("ada")), [true, "pro", "cached"]);
  pass(1);
  assert.deepEqual(brief(await paidup.access("ada")), [false, "free", "live"]);
  pass(-HOUR);
  assert.equal((await paidup.access("ada")).source, "live");
});

test("nothing is cached past an until, even one of several", async (t) => {
  const { client, buy, pass } = await world(t);
  await buy("ada", "pri_pro");
  await buy("ada", "pri_audit", { endsIn: HOUR });
  const paidup = client();
  pass(HOUR - SECOND);
  await paidup.access("ada");
  pass(SECOND - 1);
  assert.equal((await paidup.access("ada")).source, "cached");
  pass(1);
  assert.equal((await paidup.access("ada")).source, "live");
});

test("concurrent asks share one request, and not the answer's objects", async (t) => {
  const { relay, client, buy } = await world(t);
  await buy("ada", "pri_pro");
  const paidup = client();
  const answers = await Promise.all(Array.from({ length: 40 }, (_, i) => paidup.access(i % 2 ? "bob" : "ada")));
  assert.deepEqual(
    answers.map((it) => it.active),
    answers.map((_, i) => i % 2 === 0),
  );
  assert.equal(relay.requests.length, 2);
  answers[0].features.length = 0;
  assert.ok(answers[2].can("sso") && (await paidup.access("ada")).can("sso"));
});

test("a fresh ask skips the cache and refreshes it, by any name", async (t) => {
  const { client, buy } = await world(t);
  const [paidup, email] = [client(), "ada@example.com"];
  await Promise.all(["ada", { email }, "bob"].map((name) => paidup.access(name)));
  await buy("ada", "pri_pro", { email });
  for (const name of ["ada", { email }]) {
    assert.deepEqual(brief(await paidup.access(name, { fresh: false })), [false, "free", "cached"]);
    assert.deepEqual(brief(await paidup.access(name, { fresh: true })), [true, "pro", "live"]);
    assert.deepEqual(brief(await paidup.access(name)), [true, "pro", "cached"]);
  }
  assert.equal((await paidup.access("bob")).source, "cached");
});

test("an earlier ask is not joined by a fresh one, and doesn't undo it from any process", async (t) => {
  const { relay, client, buy, pass } = await world(t);
  const store = new MemoryStore();
  const [paidup, another] = [client({ store }), client({ store })];
  for (const [org, earlier] of Object.entries({ ada: paidup, bob: another })) {
    const [held, slow] = [relay.holdNext(), earlier.access(org)];
    const release = await held;
    await buy(org, "pri_pro");
    pass(1);
    assert.deepEqual(brief(await paidup.access(org, { fresh: true })), [true, "pro", "live"]);
    release();
    assert.equal((await slow).active, false);
    assert.deepEqual(brief(await paidup.access(org)), [true, "pro", "cached"]);
  }
});

test("an answer from before the clock was set back is replaced", async (t) => {
  const { client, buy, pass } = await world(t);
  const paidup = client();
  await paidup.access("ada");
  await buy("ada", "pri_pro");
  pass(-SECOND);
  await paidup.access("ada", { fresh: true });
  assert.deepEqual(brief(await paidup.access("ada")), [true, "pro", "cached"]);
});
