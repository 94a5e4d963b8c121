import assert from "node:assert/strict";
import { test } from "node:test";
import { MemoryStore } from "paidup";
import { brief, HOUR, world } from "./world.js";

test("a shared store carries answers to a new process, and keeps apps and servers apart", async (t) => {
  const { emulator, client, buy, pass } = await world(t);
  const [values, lifetimes] = [new Map(), new Set()];
  const store = {
    get: async (key) => values.get(key) ?? null,
    set: async (key, value, ttlSeconds) => values.set(key, value) && lifetimes.add(ttlSeconds),
  };
  await buy("ada", "pri_pro");
  await client({ store }).access("ada");
  await emulator.stop();
  assert.deepEqual(brief(await client({ store }).access("ada")), [true, "pro", "cached"]);
  assert.equal((await client({ store, app: "notes" }).access("ada")).source, "default");
  assert.equal((await client({ store, url: emulator.url }).access("ada")).source, "default");
  pass(HOUR);
  assert.deepEqual(brief(await client({ store }).access("ada")), [true, "pro", "stale"]);
  assert.deepEqual([...lifetimes], [3 * 24 * 3600]);
});

test("a store that throws, hangs or holds rubbish is reported, and costs no answer", async (t) => {
  const { client, buy, errors } = await world(t);
  await buy("ada", "pri_pro");
  const rubbish = ["{", "null", "7", '{"at":1,"answers":[{}]}'].map((value) => () => value);
  for (const fault of [
    () => assert.fail("down"),
    () => Promise.reject("down"),
    () => new Promise(() => {}),
    ...rubbish,
  ]) {
    assert.deepEqual(brief(await client({ store: { get: fault, set: fault } }).access("ada")), [true, "pro", "live"]);
    assert.deepEqual(new Set(errors.splice(0).map((it) => it.code)), new Set(["STORE_FAILED"]));
  }
});

test("even with the store down, an ask after confirming doesn't join one from before", async (t) => {
  const { relay, client, buyUnheard } = await world(t);
  const down = () => Promise.reject(new Error("down"));
  const paidup = client({ store: { get: down, set: down } });
  const [held, slow] = [relay.holdNext(), paidup.access("ada")];
  const release = await held;
  await paidup.confirm(await buyUnheard("ada", "pri_pro"));
  assert.deepEqual(brief(await paidup.access("ada")), [true, "pro", "live"]);
  release();
  assert.equal((await slow).active, false);
});

test("the memory store stays within its capacity, and keeps what is in use", () => {
  const [store, value] = [new MemoryStore(100_000), "x".repeat(1_000)];
  const keys = Array.from({ length: 1_000 }, (_, i) => `key ${i}`);
  store.set("in use", value);
  for (const key of keys) {
    store.set(key, value);
    store.set(key, value);
    assert.equal(store.get("in use"), value);
  }
  store.set("too large", value.repeat(101));
  assert.equal(store.get("too large"), undefined);
  const kept = keys.filter((key) => store.get(key));
  assert.ok(kept.length > 75 && kept.length < 100, `${kept.length} are kept`);
  assert.deepEqual(kept, keys.slice(-kept.length));
});
