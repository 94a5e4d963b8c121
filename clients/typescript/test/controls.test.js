// What an `Emulator` of paidup/testing does.

import assert from "node:assert/strict";
import { createHmac } from "node:crypto";
import { test } from "node:test";
import { Paddle } from "@paddle/paddle-node-sdk";
import { startEmulator } from "paidup/testing";
import { Mock } from "../../../end2end/support/mock.js";
import { askPaddle, brief, CATALOG, DAY, HOUR } from "./world.js";

async function started(t, options) {
  const emulator = await startEmulator({ catalog: CATALOG, app: "teams", ...options });
  t.after(() => emulator.stop());
  const reason = async (org) => (await emulator.client.access(org)).entitlements[0]?.reason;
  return { emulator, reason };
}

test("a subscription goes through its trial, a declined card and a recovery", async (t) => {
  const { emulator, reason } = await started(t, { env: { PAIDUP_GRACE_DAYS: "2" } });
  await emulator.setPrice("pri_pro", { amount: 1200, interval: "week", trialDays: 3 });
  const { customerId } = await emulator.subscribe("ada", { plan: "pro" });
  const reasons = [await reason("ada")];
  for (const [declines, days] of [[false, 4], [undefined, 7], [true, 2], [false, 1]]) {
    await emulator.declineCard(customerId, declines);
    await emulator.advance(days);
    reasons.push(await reason("ada"));
  }
  assert.deepEqual(reasons, ["trialing", "active", "grace", "past_due", "active"]);
});

test("prices, discounts and checkout's fields reach what Paddle's SDK reads", async (t) => {
  const { emulator } = await started(t);
  await emulator.setPrice("pri_pro", { amount: "2000", interval: "month", currencyCode: "EUR" });
  await emulator.setDiscount("SPRING", 25);
  const payment = await emulator.subscribe(7, { plan: "pro", quantity: 2, discount: "SPRING" });
  const paddle = new Paddle(emulator.paddle.key, { environment: emulator.paddle.url });
  const transaction = await paddle.transactions.get(payment.transactionId);
  const { id, subscriptionId, customerId, currencyCode, details } = transaction;
  assert.deepEqual(payment, { transactionId: id, subscriptionId, customerId });
  assert.deepEqual([currencyCode, details.totals.total], ["EUR", "3000"]);
  assert.equal((await emulator.client.access(7)).limit("seats"), 2);
});

test("a checkout is paid, and a payment is refunded or disputed", async (t) => {
  const { emulator, reason } = await started(t);
  for (const [action, expected] of Object.entries({ refund: "refunded", chargeback: "chargeback" })) {
    const { transactionId } = await emulator.client.checkout({ orgId: action, plan: "pro" });
    await emulator.pay(transactionId, { email: `${action}@example.org` });
    assert.equal(await reason({ email: `${action}@example.org` }), "active");
    const adjustment = await emulator[action](transactionId);
    const [{ id }] = await askPaddle(emulator, "GET", `/adjustments?transaction_id=${transactionId}`);
    assert.deepEqual([adjustment, await reason(action)], [{ adjustmentId: id, transactionId }, expected]);
  }
});

test("a sync finds dropped webhooks, and a reset forgets accounts and the clock", async (t) => {
  const { emulator, reason } = await started(t);
  await emulator.setDelivery("dropped");
  await emulator.subscribe("ada");
  assert.equal(await reason("ada"), undefined);
  assert.ok((await emulator.sync()).recovered > 0);
  assert.equal(await reason("ada"), "active");

  const [before, after] = [await emulator.now(), await emulator.advance(2.5)];
  assert.equal(Math.round((after - before) / HOUR), 60);
  await emulator.reset();
  assert.equal(await reason("ada"), undefined);
  assert.ok((await emulator.now()) - before < DAY);
});

test("the client is for the catalog's only app, or else asks which", async (t) => {
  const { emulator } = await started(t, { catalog: undefined, app: undefined });
  assert.throws(() => emulator.client, { code: "INVALID_OPTION", message: /has no app/ });
  await emulator.admin("PUT", "/apps/notes", { price_ids: ["pri_notes"] });
  await emulator.subscribe("ada");
  assert.deepEqual(brief(await emulator.client.access("ada")), [true, null, "live"]);
  await emulator.admin("PUT", "/api/admin/platform/apps/files", { price_ids: ["pri_files"] });
  await assert.rejects(emulator.subscribe("bob"), { code: "INVALID_OPTION", message: /several apps \(files, notes\)/ });
  assert.match((await emulator.subscribe("bob", { appKey: "files" })).subscriptionId, /^sub_/);
});

test("a bad call throws Paidup's error, and so does any call after stop", async (t) => {
  const { emulator } = await started(t);
  const price = { amount: 1000, interval: "month", trailDays: 1 };
  await assert.rejects(emulator.setPrice("pri_pro", price), { status: 400, message: /trail_days/ });
  await assert.rejects(emulator.subscribe("ada", { plan: "gold" }), { status: 400, message: /^plan is not/ });
  await assert.rejects(emulator.advance(-1), { status: 400, message: /advance_days/ });
  await assert.rejects(emulator.setDelivery("late"), { status: 400 });
  await assert.rejects(emulator.refund("../../reset?"), { status: 404 });
  await assert.rejects(emulator.pay(undefined), { code: "INVALID_REQUEST", message: /transactionId/ });
  await assert.rejects(emulator.admin("PUT", "/apps/notes", { prices: [] }), { message: /prices/ });
  await emulator.client.access("ada");
  await emulator.stop();
  await assert.rejects(emulator.now(), { code: "UNAVAILABLE" });
  await assert.rejects(emulator.client.access("ada"), { code: "UNAVAILABLE" });
});

test("a seller's handler gets signed webhooks, and its failure fails the call", async (t) => {
  const [handler, forwardSecret] = [new Mock(), "-a secret of the handler"];
  await handler.start();
  t.after(() => handler.stop());
  const { emulator, reason } = await started(t, { forward: handler.url, forwardSecret });
  await emulator.subscribe("ada");
  const { body, headers } = handler.requests.at(-1);
  const [, ts, h1] = headers["paddle-signature"].match(/ts=(\d+);h1=(\w+)/);
  assert.equal(h1, createHmac("sha256", forwardSecret).update(`${ts}:${body}`).digest("hex"));

  handler.answer = () => ({ status: 500, body: "" });
  await assert.rejects(emulator.subscribe("bob"), { code: "FORWARD_FAILED", message: /500/ });
  assert.equal(await reason("bob"), "active");
});

test("a late invoice is in the summary until it is paid", async (t) => {
  const { emulator } = await started(t);
  const invoice = { termsDays: 14, company: "Ada Ltd", purchaseOrderNumber: "PO-1" };
  const { transactionId } = await emulator.subscribe("ada", { plan: "pro", invoice });
  await emulator.advance(20);
  const { plan, subscription, open_invoices: [owed] } = await emulator.client.billing.summary("ada");
  assert.deepEqual([plan, subscription.collection_mode], ["pro", "manual"]);
  assert.deepEqual([owed.company, owed.purchase_order_number, owed.days_overdue], ["Ada Ltd", "PO-1", 6]);
  await emulator.pay(transactionId);
  assert.deepEqual((await emulator.client.billing.summary("ada")).open_invoices, []);
});

test("negotiated terms give features and no access, even once their app is gone", async (t) => {
  const { emulator } = await started(t);
  await emulator.admin("PUT", "/grants/deal", { org_id: "ada", app_key: "teams", features: ["sso"], reason: "Deal" });
  const access = await emulator.client.access("ada");
  assert.deepEqual([access.active, access.can("sso")], [false, true]);
  await emulator.admin("DELETE", "/apps/teams");
  assert.equal((await emulator.client.access("ada")).active, false);
});
