// Billing, tested through the app's own routes. Each of the emulator's calls returns when Paidup knows of it, so
// nothing here waits.

import assert from "node:assert/strict";
import { after, afterEach, beforeEach, test } from "node:test";
import { fakeAccess, type Payment } from "paidup/testing";
import { createApp } from "./app.ts";
import { setPrices, startPlanner } from "./emulator.ts";
import { serve, type Site } from "./http.ts";
import { home } from "./pages/projects.ts";

const emulator = await startPlanner();
let site: Site;

beforeEach(async () => {
  await emulator.reset();
  await setPrices(emulator);
  site = await serve(createApp(emulator.client));
});
afterEach(() => site.close());
after(() => emulator.stop());

const read = async (path: string): Promise<string> => (await fetch(site.url + path)).text();
const canExport = async (): Promise<boolean> => (await fetch(`${site.url}/export`)).ok;

/** Sends a form, and gives the address that it leads to. */
async function post(path: string, form: Record<string, string> = {}): Promise<URL> {
  const reply = await fetch(site.url + path, { method: "POST", body: new URLSearchParams(form), redirect: "manual" });
  assert.equal(reply.status, 303, await reply.text());
  return new URL(reply.headers.get("location")!, site.url);
}

/** Presses "Buy", and pays at the checkout that it leads to. */
async function buy(choice: Record<string, string> = { plan: "pro" }): Promise<Payment> {
  return emulator.pay((await post("/checkout", choice)).searchParams.get("_ptxn")!);
}

test("a new user is on Free", async () => {
  assert.match(await read("/"), /Plan: Free.\s+0 of 2 projects/);
  assert.match(await read("/billing"), /You have no subscription/);
  assert.equal(await canExport(), false);
});

test("buying unlocks Pro", async () => {
  const { transactionId } = await buy();
  assert.match(await read(`/success?_ptxn=${transactionId}`), /You are on Pro/);
  assert.equal(await canExport(), true);
});

test("a trial ends and converts", async () => {
  await setPrices(emulator, { trialDays: 14 });
  assert.match(await read("/pricing"), /first 14 days are free/);
  await buy();
  assert.match(await read("/"), /free trial/);
  await emulator.advance(15);
  assert.doesNotMatch(await read("/"), /free trial/);
  assert.equal(await canExport(), true);
});

test("a card that fails has a week of grace, and then Pro is locked", async () => {
  const { customerId } = await buy();
  await emulator.declineCard(customerId);
  await emulator.advance(32);
  assert.match(await read("/"), /Your last payment failed/);
  assert.equal(await canExport(), true);
  await emulator.advance(7);
  assert.equal(await canExport(), false);
});

test("a card that recovers brings Pro back", async () => {
  const { customerId } = await buy();
  await emulator.declineCard(customerId);
  await emulator.advance(39);
  assert.match(await read("/"), /plan is locked/);
  await emulator.declineCard(customerId, false);
  await emulator.advance(1);
  assert.equal(await canExport(), true);
});

test("a subscription that is canceled lasts to the end of its period", async () => {
  await buy();
  await post("/billing/cancel");
  await emulator.advance(27);
  assert.match(await read("/"), /ends with this billing period/);
  assert.equal(await canExport(), true);
  await emulator.advance(5);
  assert.equal(await canExport(), false);
});

test("an upgrade charges the difference, once", async () => {
  await buy();
  const team = { plan: "team", quantity: "3", expected_due_now: "4800" };
  await Promise.all([post("/billing/change", team), post("/billing/change", team)]);
  assert.match(await read("/"), /Plan: Team, 3 seats/);
  assert.equal((await emulator.client.billing.summary("acme")).payments.length, 2);
});

test("a downgrade waits for the period's end", async () => {
  await buy({ plan: "team", quantity: "3" });
  await post("/billing/change", { plan: "pro" });
  await emulator.advance(27);
  assert.match(await read("/"), /Plan: Team, 3 seats/);
  await emulator.advance(5);
  assert.match(await read("/"), /Plan: Pro/);
});

test("a refund ends Pro", async () => {
  const { transactionId } = await buy();
  await emulator.refund(transactionId);
  assert.match(await read("/"), /Plan: Free/);
});

test("a chargeback ends Pro", async () => {
  const { transactionId } = await buy();
  await emulator.chargeback(transactionId);
  assert.match(await read("/"), /Plan: Free/);
});

test("a lost webhook locks a buyer out until a sync finds it", async () => {
  await emulator.setDelivery("dropped");
  await buy();
  assert.equal(await canExport(), false);
  await emulator.sync();
  assert.equal(await canExport(), true);
});

test("the success page unlocks Pro without any webhook", async () => {
  await emulator.setDelivery("dropped");
  const { transactionId } = await buy();
  assert.match(await read(`/success?_ptxn=${transactionId}`), /You are on Pro/);
  assert.equal(await canExport(), true);
});

for (const mode of ["shuffled", "duplicated"] as const) {
  test(`${mode} webhooks change nothing`, async () => {
    await emulator.setDelivery(mode);
    const { customerId } = await buy();
    await emulator.advance(100);
    assert.equal(await canExport(), true);
    await emulator.declineCard(customerId);
    await emulator.advance(100);
    assert.equal(await canExport(), false);
  });
}

// A unit test needs no emulator.
test("the home page shows the plan's limit", async () => {
  const access = fakeAccess({ plan: "pro", features: ["export"], limits: { projects: Infinity } });
  assert.match(await home(access, ["Roof"]).text(), /Plan: Pro.\s+1 of unlimited projects/);
});
