// What a visitor sees when a payment can't be confirmed, or a call to Paidup fails.

import assert from "node:assert/strict";
import { after, beforeEach, test } from "node:test";
import { Paidup } from "paidup";
import { startEmulator } from "paidup/testing";
import { createApp } from "./app.ts";

const emulator = await startEmulator({ catalog: new URL("catalog.toml", import.meta.url) });
beforeEach(() => emulator.reset());
after(() => emulator.stop());

async function visit(route: string, paidup = emulator.client): Promise<Response> {
  const [method, path] = route.split(" ");
  return createApp(paidup)(new Request(`http://localhost${path}`, { method }));
}

async function assertPage(reply: Response, status: number, text: RegExp): Promise<void> {
  assert.match(await reply.text(), text);
  assert.deepEqual([reply.status, reply.headers.get("refresh")], [status, null]);
}

test("the success page gives up on a transaction that nobody knows", async () => {
  for (const query of ["_ptxn=txn_unknown", "_ptxn=%22%3E%E6%A0%AA&try=-1e99", "_ptxn=txn_unknown&try=x"]) {
    let reply = await visit(`GET /success?${query}`);
    for (let tries = 1; tries < 10; tries++) {
      reply = await visit(`GET ${reply.headers.get("refresh")?.replace("2; url=", "")}`);
    }
    await assertPage(reply, 200, /Not confirmed yet/);
  }
});

test("the success page unlocks nothing for an open checkout, or for someone else's payment", async () => {
  const open = await emulator.client.checkout({ orgId: "acme" });
  await assertPage(await visit(`GET /success?_ptxn=${open.transactionId}`), 402, /has not been paid/);
  await assertPage(await visit("GET /success?_ptxn=no%0Aid"), 402, /has not been paid/);
  const { transactionId } = await emulator.subscribe("another");
  await assertPage(await visit(`GET /success?_ptxn=${transactionId}`), 402, /gives this account no plan/);
});

test("a portal that shows another org's purchases is not linked to", async () => {
  for (const org of ["acme", "another"]) await emulator.subscribe(org, { email: "buyer@example.com" });
  await assertPage(await visit("GET /billing"), 403, /link in your receipt/);
});

test("a wrong key or app gives a page that says so, and the cause goes to the log", async (t) => {
  const log = t.mock.method(console, "error", () => {});
  const wrongKey = new Paidup({ url: emulator.url, key: "paidup_ak_wrong", app: "planner", timeoutMs: 60_000 });
  for (const route of ["GET /", "GET /export", "GET /pricing", "POST /checkout", "GET /success?_ptxn=txn_1"]) {
    await assertPage(await visit(route, wrongKey), 503, /not set up correctly/);
    assert.match(log.mock.calls.at(-1)?.arguments[0], /UNAUTHORIZED/);
  }
  const wrongApp = new Paidup({ url: emulator.url, key: emulator.key, app: "another" });
  await assertPage(await visit("GET /billing", wrongApp), 503, /not set up correctly/);
  assert.match(log.mock.calls.at(-1)?.arguments[0], /APP_NOT_FOUND/);
});

test("when Paddle fails, a buyer is asked to try again", async (t) => {
  t.mock.method(console, "error", () => {});
  const failure = { success: false, code: "PROVIDER_ERROR", error: "Paddle did not answer." };
  const fetch = async (): Promise<Response> => Response.json(failure, { status: 502 });
  const paidup = new Paidup({ url: emulator.url, key: emulator.key, app: "planner", fetch });
  for (const route of ["POST /checkout", "GET /billing"]) {
    await assertPage(await visit(route, paidup), 503, /Try again/);
  }
});

test("a project without a name is refused", async () => {
  await assertPage(await visit("POST /projects"), 400, /needs a name/);
});
