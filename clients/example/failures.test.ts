// What a visitor sees when a payment can't be confirmed, a change is refused, or a call to Paidup fails.

import assert from "node:assert/strict";
import { after, beforeEach, mock, test } from "node:test";
import { Paidup } from "paidup";
import { createApp } from "./app.ts";
import { startPlanner } from "./emulator.ts";

const emulator = await startPlanner();
const log = mock.method(console, "error", () => {});
beforeEach(() => emulator.reset());
after(() => emulator.stop());

/** `route` is a method, a path and, for a POST, a form. */
async function visit(route: string, paidup = emulator.client, headers = {}): Promise<Response> {
  const [method, path, body] = route.split(" ");
  return createApp(paidup)(new Request(`http://localhost${path}`, { method, body, headers }));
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

test("a change that is refused says why, and charges nothing", async () => {
  await assertPage(await visit("POST /billing/pause"), 404, /no such subscription/);
  const { customerId } = await emulator.subscribe("acme", { plan: "team", quantity: 2 });
  await assertPage(await visit("POST /checkout plan=pro"), 409, /bill you twice/);
  for (const form of ["plan=gold", "plan=free", "quantity=0", "quantity=1.5", "quantity=many", "quantity=1e30"]) {
    await assertPage(await visit(`GET /billing/change?${form}`), 400, /not offered/);
  }
  for (const form of ["quantity=3", "quantity=3&expected_due_now=1"]) {
    await assertPage(await visit(`POST /billing/change ${form}`), 409, /amount has gone up/);
  }
  await visit("POST /billing/change plan=pro");
  await assertPage(await visit("GET /billing/change?plan=team&quantity=3"), 409, /smaller plan is waiting/);
  await emulator.declineCard(customerId);
  await emulator.advance(32);
  await assertPage(await visit("POST /billing/change plan=team"), 409, /payment is overdue/);
  assert.equal((await emulator.client.billing.summary("acme")).payments.length, 1);
});

test("a change whose outcome is unknown is not called a failure", async () => {
  const failure = { success: false, code: "OUTCOME_UNKNOWN", error: "Paddle did not answer." };
  const fetch = async (): Promise<Response> => Response.json(failure, { status: 504 });
  const paidup = new Paidup({ url: emulator.url, key: emulator.key, app: "planner", fetch });
  await assertPage(await visit("POST /billing/resume", paidup), 504, /whether that went through/);
});

test("another org's subscription and invoice are out of reach", async () => {
  await emulator.subscribe("acme");
  const { subscriptionId, transactionId } = await emulator.subscribe("another");
  await assertPage(await visit(`POST /billing/cancel subscription_id=${subscriptionId}`), 404, /no such/);
  await assertPage(await visit(`GET /billing/invoice?transaction_id=${transactionId}`), 404, /no such/);
});

test("a form is taken only from the app's own pages", async () => {
  await emulator.subscribe("acme");
  const sites = ["cross-site", "same-site"].map((it) => ({ "sec-fetch-site": it }));
  const origins = ["http://localhost:1", "https://other.example", "null"].map((origin) => ({ origin }));
  for (const headers of [...sites, ...origins]) {
    await assertPage(await visit("POST /billing/cancel", emulator.client, headers), 403, /another site/);
  }
  assert.equal((await emulator.client.billing.summary("acme")).subscription?.cancels_at, null);
  for (const headers of [{ "sec-fetch-site": "same-origin" }, { origin: "http://localhost" }]) {
    assert.equal((await visit("POST /billing/cancel", emulator.client, headers)).status, 303);
  }
});

test("a wrong key or app gives a page that says so, and the cause goes to the log", async () => {
  const wrongKey = new Paidup({ url: emulator.url, key: "paidup_ak_wrong", app: "planner", timeoutMs: 60_000 });
  for (const route of ["GET /", "GET /export", "GET /pricing", "POST /checkout", "GET /success?_ptxn=txn_1"]) {
    await assertPage(await visit(route, wrongKey), 503, /not set up correctly/);
    assert.match(log.mock.calls.at(-1)?.arguments[0], /UNAUTHORIZED/);
  }
  const wrongApp = new Paidup({ url: emulator.url, key: emulator.key, app: "another" });
  await assertPage(await visit("GET /billing", wrongApp), 503, /not set up correctly/);
  assert.match(log.mock.calls.at(-1)?.arguments[0], /APP_NOT_FOUND/);
});

test("when Paddle fails, a buyer is asked to try again", async () => {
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
