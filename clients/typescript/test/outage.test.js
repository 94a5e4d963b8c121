import assert from "node:assert/strict";
import { test } from "node:test";
import { brief, DAY, eventually, HOUR, SECOND, world } from "./world.js";

test("with Paidup out of reach the last answer stands for three days, and then the free plan", async (t) => {
  const { relay, client, buy, pass, errors } = await world(t);
  await buy("ada", "pri_pro");
  await buy("eve", "pri_pro");
  const paidup = client();
  await Promise.all([paidup.access("ada"), paidup.access("bob")]);
  relay.cut();
  pass(3 * DAY - 1);
  assert.deepEqual(brief(await paidup.access("ada")), [true, "pro", "stale"]);
  assert.deepEqual(brief(await paidup.access("bob")), [false, "free", "stale"]);
  const eve = await paidup.access("eve");
  assert.deepEqual([...brief(eve), eve.can("read"), eve.limit("projects")], [false, "free", "default", true, 1]);
  assert.deepEqual(
    errors.map((it) => it.code),
    ["UNAVAILABLE", "UNAVAILABLE", "UNAVAILABLE"],
  );
  pass(1);
  assert.deepEqual(brief(await paidup.access("ada")), [false, "free", "default"]);
  relay.instead = undefined;
  assert.deepEqual(brief(await paidup.access("ada")), [true, "pro", "live"]);
});

test("in an outage a fresh ask falls back as any ask does", async (t) => {
  const { emulator, client, buy, errors } = await world(t);
  await buy("ada", "pri_pro");
  const paidup = client();
  await paidup.access("ada");
  await emulator.stop();
  assert.deepEqual(brief(await paidup.access("ada", { fresh: true })), [true, "pro", "stale"]);
  assert.deepEqual(brief(await paidup.access("bob", { fresh: true })), [false, null, "default"]);
  assert.equal(errors.length, 2);
  assert.equal((await paidup.access("ada")).source, "cached");
});

test("a fresh ask is the first to see that Paidup is back", async (t) => {
  const { relay, client, buy } = await world(t);
  await buy("ada", "pri_pro");
  const paidup = client();
  await paidup.access("ada");
  relay.cut();
  assert.deepEqual(brief(await paidup.access("ada", { fresh: true })), [true, "pro", "stale"]);
  relay.instead = undefined;
  assert.deepEqual(brief(await paidup.access("ada", { fresh: true })), [true, "pro", "live"]);
});

test("a stale answer loses each entitlement as it runs out, down to the free plan or no", async (t) => {
  const { emulator, client, buy, pass } = await world(t);
  await buy("ada", "pri_pro", { endsIn: HOUR });
  await buy("ada", "pri_basic", { endsIn: 2 * HOUR });
  await buy("ada", "pri_audit");
  await buy("ada", "pri_notes", { endsIn: HOUR });
  const [teams, notes] = [client(), client({ app: "notes" })];
  await Promise.all([teams.access("ada"), notes.access("ada")]);
  await emulator.stop();
  pass(HOUR - 1);
  assert.deepEqual(brief(await teams.access("ada")), [true, "pro", "stale"]);
  assert.deepEqual(brief(await notes.access("ada")), [true, null, "stale"]);
  pass(1);
  assert.deepEqual(brief(await teams.access("ada")), [true, "basic", "stale"]);
  assert.deepEqual(brief(await notes.access("ada")), [false, null, "stale"]);
  pass(HOUR);
  const last = await teams.access("ada");
  assert.deepEqual([...brief(last), last.features], [false, "free", "stale", ["audit", "read"]]);
});

test("if Paidup stops before it has told what comes after, an answer that has run out is no", async (t) => {
  const { emulator, relay, client, buy, pass } = await world(t);
  await buy("ada", "pri_pro", { endsIn: HOUR });
  await emulator.admin("PUT", "/grants/endless", { org_id: "ada", app_key: "teams", features: ["sso"], reason: "Deal" });
  const [paidup, held] = [client(), relay.holdNext()];
  const asked = paidup.access("ada");
  const release = await held;
  await emulator.stop();
  release();
  assert.deepEqual(brief(await asked), [true, "pro", "live"]);
  pass(HOUR);
  assert.deepEqual(brief(await paidup.access("ada")), [false, null, "default"]);
});

test("a reply that never comes, or never ends, is given up after 2 s", async (t) => {
  const { relay, client, errors } = await world(t);
  for (const instead of [() => {}, (response) => response.writeHead(200).write("{")]) {
    relay.instead = instead;
    assert.deepEqual(brief(await client({ timeoutMs: undefined }).access("ada")), [false, null, "default"]);
    assert.match(errors.pop().message, /No reply came in 2000 ms/);
  }
});

test("5xx, 408 and 429 are outages; any other foreign reply is one only where the address has worked", async (t) => {
  const { relay, client, buy, pass } = await world(t);
  await buy("ada", "pri_pro");
  const paidup = client();
  await paidup.access("ada");
  const failure = JSON.stringify({ success: false, code: "ANY", error: "No." });
  const replies = (statuses, bodies) => statuses.flatMap((status) => bodies.map((body) => [status, body]));
  const outages = replies([500, 502, 503, 408, 429], [failure, "<html>"]);
  const foreign = replies([200, 301, 403, 404], ["<html>", "null", '{"success":true,"data":{}}']);
  for (const reply of [...outages, ...foreign]) {
    relay.instead = (response) => response.writeHead(reply[0], { Location: `${relay.url}/moved` }).end(reply[1]);
    pass(30 * SECOND);
    assert.deepEqual(brief(await paidup.access("ada")), [true, "pro", "stale"]);
    if (outages.includes(reply)) assert.equal((await paidup.access("bob")).source, "default");
    else await assert.rejects(paidup.access("bob"), { code: "UNEXPECTED_REPLY", status: reply[0] });
  }
  assert.ok(!relay.requests.includes("/moved"));
  relay.instead = (response) => response.writeHead(400).end(failure);
  pass(30 * SECOND);
  await assert.rejects(paidup.access("ada"), { code: "ANY", status: 400, message: "No." });
});

test("a revoked key is an error, also with a last answer and after an outage", async (t) => {
  const { emulator, relay, client, buy, pass } = await world(t);
  await buy("ada", "pri_pro");
  const { id, key } = await emulator.admin("POST", "/keys", { name: "revoked", scope: "access" });
  const paidup = client({ key });
  await paidup.access("ada");
  await emulator.admin("DELETE", `/keys/${id}`);
  relay.cut();
  pass(30 * SECOND);
  assert.equal((await paidup.access("ada")).source, "stale");
  relay.instead = undefined;
  pass(3 * SECOND);
  for (const org of ["ada", "ada", "bob"])
    await assert.rejects(paidup.access(org), { code: "UNAUTHORIZED", status: 401 });
});

test("while Paidup fails quickly, one payer in 3 s tries it, and so does anyone else", async (t) => {
  const { relay, client, buy, pass } = await world(t);
  await buy("ada", "pri_pro");
  await buy("eve", "pri_pro");
  const paidup = client();
  await Promise.all(["ada", "eve", "bob"].map((org) => paidup.access(org)));
  pass(30 * SECOND);
  relay.instead = (response) => response.writeHead(503).end();
  relay.requests.length = 0;
  for (const org of ["ada", "ada", "eve", "bob"]) assert.equal((await paidup.access(org)).source, "stale");
  assert.deepEqual(
    relay.requests.map((it) => it.match(/org_id=(\w+)/)[1]),
    ["ada", "bob"],
  );

  pass(3 * SECOND);
  relay.instead = undefined;
  const [held, asked] = [relay.holdNext(), paidup.access("ada")];
  await eventually(() => relay.requests.length === 3);
  assert.equal((await paidup.access("eve")).source, "stale");
  (await held)();
  assert.deepEqual([(await asked).source, (await paidup.access("eve")).source], ["live", "live"]);
});

test("while one ask probes, all the others answer at once", async (t) => {
  const { relay, client } = await world(t);
  const paidup = client();
  await paidup.access("ada");
  relay.cut();
  await paidup.access("bob");
  relay.instead = undefined;
  const [held, probe] = [relay.holdNext(), paidup.access("bob")];
  const [release, sent] = [await held, relay.requests.length];
  for (const org of ["bob", "eve"]) assert.deepEqual(brief(await paidup.access(org)), [false, "free", "default"]);
  assert.equal(relay.requests.length, sent);
  release();
  assert.deepEqual([(await probe).source, (await paidup.access("eve")).source], ["live", "live"]);
});

test("after a time-out nobody waits for 3 s, and then one does", async (t) => {
  const { client, pass } = await world(t);
  const fetch = t.mock.fn(() => new Promise(() => {}));
  const [paidup, orgs] = [client({ fetch, timeoutMs: 200 }), ["ada", "bob", "eve"]];
  for (const org of orgs) assert.equal((await paidup.access(org)).source, "default");
  pass(3 * SECOND - 1);
  await paidup.access("bob");
  assert.equal(fetch.mock.callCount(), 1);
  pass(1);
  await Promise.all(orgs.map((org) => paidup.access(org)));
  assert.equal(fetch.mock.callCount(), 2);
  pass(-HOUR);
  await paidup.access("bob");
  assert.equal(fetch.mock.callCount(), 3);
});

test("an account that keeps failing doesn't keep payers from asking", async (t) => {
  const { relay, client, buy, pass } = await world(t);
  await buy("ada", "pri_pro");
  const paidup = client();
  await paidup.access("ada");
  pass(30 * SECOND);
  relay.instead = (response) => response.writeHead(500).end();
  for (let second = 0; second < 3; second++, pass(SECOND)) await paidup.access("broken");
  relay.instead = undefined;
  assert.equal((await paidup.access("ada")).source, "live");
});

test("without onError, an outage is a warning once a minute that doesn't show the key", async (t) => {
  const { emulator, client, pass } = await world(t);
  const [paidup, warn] = [client({ onError: undefined }), t.mock.method(console, "warn", () => {})];
  await emulator.stop();
  for (const ms of [0, 59 * SECOND, SECOND]) {
    pass(ms);
    await paidup.access("ada");
  }
  const warnings = warn.mock.calls.map((call) => call.arguments[0]);
  assert.deepEqual(
    warnings.map((it) => it.includes("did not answer") && !it.includes(emulator.key)),
    [true, true],
  );
});
