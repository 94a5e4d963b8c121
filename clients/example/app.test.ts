// Billing, tested through the app's own routes. Each of the emulator's calls returns when Paidup knows of it, so
// nothing here waits.

import assert from "node:assert/strict";
import { after, afterEach, beforeEach, test } from "node:test";
import { type Environment, Paddle } from "@paddle/paddle-node-sdk";
import { fakeAccess, type Payment, startEmulator } from "paidup/testing";
import { createApp } from "./app.ts";
import { serve, type Site } from "./http.ts";
import { home } from "./pages.ts";

const PRO = { amount: 1200, interval: "month" } as const;

const emulator = await startEmulator({ catalog: new URL("catalog.toml", import.meta.url) });
let site: Site;

beforeEach(async () => {
  await emulator.reset();
  await emulator.setPrice("pri_planner_pro", PRO);
  site = await serve(createApp(emulator.client));
});
afterEach(() => site.close());
after(() => emulator.stop());

const read = async (path: string): Promise<string> => (await fetch(site.url + path)).text();
const canExport = async (): Promise<boolean> => (await fetch(`${site.url}/export`)).ok;

/** Presses "Buy Pro", and pays at the checkout that it leads to. */
async function buy(): Promise<Payment> {
  const reply = await fetch(`${site.url}/checkout`, { method: "POST", redirect: "manual" });
  return emulator.pay(new URL(reply.headers.get("location")!).searchParams.get("_ptxn")!);
}

test("a new user is on Free", async () => {
  assert.match(await read("/"), /Plan: free. 0 of 2 projects/);
  assert.match(await read("/billing"), /not bought anything/);
  assert.equal(await canExport(), false);
});

test("buying unlocks Pro", async () => {
  const { transactionId } = await buy();
  assert.match(await read(`/success?_ptxn=${transactionId}`), /You are on pro/);
  assert.equal(await canExport(), true);
});

test("a trial ends and converts", async () => {
  await emulator.setPrice("pri_planner_pro", { ...PRO, trialDays: 14 });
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
  assert.match(await read("/"), /Pro is locked/);
  await emulator.declineCard(customerId, false);
  await emulator.advance(1);
  assert.equal(await canExport(), true);
});

test("a subscription that is canceled lasts to the end of its period", async () => {
  const { subscriptionId } = await buy();
  const paddle = new Paddle(emulator.paddle.key, { environment: emulator.paddle.url as Environment });
  await paddle.subscriptions.cancel(subscriptionId!, { effectiveFrom: "next_billing_period" });
  await emulator.advance(27);
  assert.match(await read("/"), /ends with this billing period/);
  assert.equal(await canExport(), true);
  await emulator.advance(5);
  assert.equal(await canExport(), false);
});

test("a refund ends Pro", async () => {
  const { transactionId } = await buy();
  await emulator.refund(transactionId);
  assert.match(await read("/"), /Plan: free/);
});

test("a chargeback ends Pro", async () => {
  const { transactionId } = await buy();
  await emulator.chargeback(transactionId);
  assert.match(await read("/"), /Plan: free/);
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
  assert.match(await read(`/success?_ptxn=${transactionId}`), /You are on pro/);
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
  assert.match(await home(access, ["Roof"]).text(), /Plan: pro. 1 of unlimited projects/);
});
