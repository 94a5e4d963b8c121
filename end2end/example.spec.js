// The app in clients/example, from a buyer's side.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { test as base, expect } from "@playwright/test";
import { startPlanner } from "../clients/example/emulator.ts";
import { Mock } from "./support/mock.js";

const ROOT = new URL("..", import.meta.url);

/** The emulator has no Paddle.js. This one reports at once that the buyer has paid. */
const PADDLE_JS = `window.Paddle = {
  Environment: { set() {} },
  Initialize({ eventCallback }) {
    const transaction_id = new URLSearchParams(location.search).get("_ptxn");
    eventCallback({ name: "checkout.completed", data: { transaction_id } });
  },
};`;

const test = base.extend({
  /** Runs the example with these settings, and gives its address and what it printed. */
  runExample: async ({}, use) => {
    const apps = [];
    await use(async (settings) => {
      const options = { cwd: ROOT, env: { PORT: "0", ...settings }, stdio: ["ignore", "pipe", "inherit"] };
      const app = spawn(process.execPath, ["--import", "tsx", "clients/example/server.ts"], options);
      apps.push(app);
      let output = "";
      for await (const line of createInterface(app.stdout)) {
        output += `${line}\n`;
        const url = line.match(/listening on (http:\S+)/)?.[1];
        if (url) return { url, output };
      }
      throw new Error(`The example did not start:\n${output}`);
    });
    for (const app of apps) if (app.kill()) await once(app, "exit");
  },

  emulator: async ({}, use) => {
    const emulator = await startPlanner({ env: { PAIDUP_CHANNEL_ALLOW: "127.0.0.0/8" } });
    await use(emulator);
    await emulator.stop();
  },

  /** The example as it runs against a real Paidup: with a key, a cache, a channel and Paddle.js. */
  site: async ({ emulator, runExample }, use) => {
    const cdn = new Mock();
    await cdn.start();
    cdn.answer = () => ({ status: 200, body: PADDLE_JS });
    const settings = { kind: "http", url: cdn.url, events: ["access.changed"], environment: "test" };
    const channel = await emulator.admin("POST", "/channels", settings);
    const { url } = await runExample({
      PAIDUP_URL: emulator.url,
      PAIDUP_KEY: emulator.key,
      PAIDUP_WEBHOOK_SECRET: channel.secret,
      PADDLE_CLIENT_TOKEN: "test_of_the_stand_in",
      PADDLE_JS_URL: cdn.url,
    });
    await emulator.admin("PATCH", `/channels/${channel.id}`, { url: `${url}/webhooks/paidup` });
    await use(url);
    cdn.stop();
  },
});

const heading = (page) => page.getByRole("heading", { level: 1 });
const press = (page, name) => page.getByRole("button", { name, exact: true }).click();
const follow = (page, name) => page.getByRole("link", { name, exact: true }).click();

async function addProject(page, name) {
  await follow(page, "Projects");
  await page.getByLabel("Name").fill(name);
  await press(page, "Add");
}

test("with one command, a buyer meets the limit, is declined, pays and cancels", async ({ page, runExample }) => {
  const { url } = await runExample({ PAIDUP_BIN: process.env.PAIDUP_BIN });
  await page.goto(url);
  for (const name of ["One", "<b>Two</b>"]) {
    await addProject(page, name);
    await expect(page.getByRole("listitem").last()).toHaveText(name);
  }
  await expect(page.getByText("Plan: Free. 2 of 2 projects.")).toBeVisible();
  await addProject(page, "Three");
  await expect(page.getByText("Your plan has no room for more.")).toBeVisible();
  await follow(page, "Export");
  await expect(page.getByText("Export is part of Pro.")).toBeVisible();
  await follow(page, "Billing");
  await expect(page.getByText("You have no subscription.")).toBeVisible();

  await follow(page, "See the plans");
  await press(page, "Buy Pro");
  await page.getByLabel("Email").fill("buyer@example.com");
  await press(page, "Decline");
  await expect(page.getByText(/declined/)).toBeVisible();
  expect((await page.request.get(`${url}/export`)).status()).toBe(402);
  await press(page, "Pay");
  await expect(page.getByText("You are on Pro.")).toBeVisible();

  await addProject(page, "Three");
  await expect(page.getByText("Plan: Pro. 3 of unlimited projects.")).toBeVisible();
  expect(await (await page.request.get(`${url}/export`)).json()).toEqual(["One", "<b>Two</b>", "Three"]);
  expect((await page.request.post(`${url}/checkout`)).status()).toBe(409);

  await follow(page, "Pricing");
  await follow(page, "Manage billing");
  await press(page, "Cancel subscription");
  await expect(page.getByRole("button", { name: "Cancel subscription" })).toBeHidden();
  await page.goto(url);
  await expect(page.getByText("Your subscription ends with this billing period.")).toBeVisible();
});

test("the printed login opens the panel, where a card fails until it is updated", async ({ page, runExample }) => {
  const { url, output } = await runExample({ PAIDUP_BIN: process.env.PAIDUP_BIN });
  const [, panel, email, password] = output.match(/Panel: +(\S+)\s+Email: +(\S+)\s+Password: +(\S+)/);
  await page.goto(`${url}/pricing`);
  await press(page, "Buy Pro");
  await page.getByLabel("Email").fill("buyer@example.com");
  await press(page, "Pay");
  await expect(heading(page)).toHaveText("Thank you");

  await page.goto(panel);
  await follow(page, "Sign in");
  await page.getByLabel("Email").fill(email);
  await page.getByLabel("Password").fill(password);
  await press(page, "Sign in");
  await expect(page).not.toHaveURL(/login/);
  for (const [button, news] of [
    ["Fail the card", "Plan: Pro."],
    ["+31 days", "Your last payment failed."],
    ["+7 days", "Your plan is locked"],
  ]) {
    await page.goto(panel);
    await press(page, button);
    await page.goto(url);
    await expect(page.getByText(news)).toBeVisible();
  }

  await follow(page, "Billing");
  await press(page, "Update card");
  await press(page, "Pay");
  await expect(page.getByText("You are on Pro.")).toBeVisible();
});

test("a buyer who is locked out can't buy again, and pays what is overdue", async ({ page, emulator, site }) => {
  const { customerId } = await emulator.subscribe("acme");
  await emulator.declineCard(customerId);
  await emulator.advance(39);
  await page.goto(site);
  await expect(page.getByText("Your plan is locked until your overdue payment is made.")).toBeVisible();
  await follow(page, "Pricing");
  await expect(page.getByRole("button")).toHaveCount(0);
  await follow(page.getByRole("region", { name: "Pro" }), "Manage billing");
  await press(page, "Update card");
  await press(page, "Pay");
  await expect(heading(page)).toHaveText("Paid");
  await expect.poll(async () => (await page.request.get(`${site}/export`)).status()).toBe(200);
});

test("Paddle.js leads to the success page, which gives Pro before any webhook", async ({ page, emulator, site }) => {
  const { transactionId } = await emulator.client.checkout({ orgId: "acme" });
  await emulator.setDelivery("held");
  await emulator.pay(transactionId);
  await page.goto(site);
  await expect(page.getByText("Plan: Free.")).toBeVisible();
  await page.goto(`${site}/pay?_ptxn=${transactionId}`);
  await expect(page.getByText("You are on Pro.")).toBeVisible();
});

test("someone else's payment, or one that was never made, unlocks nothing", async ({ page, emulator, site }) => {
  const { transactionId } = await emulator.client.checkout({ orgId: "another" });
  await page.goto(`${site}/success?_ptxn=${transactionId}`);
  await expect(heading(page)).toHaveText("Not paid");
  await emulator.pay(transactionId);
  await page.reload();
  await expect(heading(page)).toHaveText("Not in your plan");
  expect((await emulator.client.access("another")).active).toBe(true);
  expect((await page.request.post(`${site}/webhooks/paidup`, { data: {} })).status()).toBe(400);

  await page.goto(`${site}/success?_ptxn=txn_unknown&try=8`);
  await expect(heading(page)).toHaveText("Not confirmed yet");
  await follow(page, "Check again");
  await expect(heading(page)).toHaveText("One moment");
});

test("a refund reaches the app as a message, and the free plan outlasts Paidup", async ({ page, emulator, site }) => {
  const { transactionId } = await emulator.subscribe("acme");
  await page.goto(site);
  await expect(page.getByText("Plan: Pro.")).toBeVisible();

  await emulator.refund(transactionId);
  // The poll ends before the cached answer would expire by itself.
  await expect.poll(async () => (await page.request.get(`${site}/export`)).status()).toBe(402);
  await emulator.stop();
  await page.reload();
  await expect(page.getByText("Plan: Free. 0 of 2 projects.")).toBeVisible();
});

test("with Paidup down, a buyer is asked to wait and not to pay", async ({ page, emulator, site }) => {
  await emulator.stop();
  for (const path of ["/", "/export"]) {
    await page.goto(site + path);
    await expect(page.getByText("Your plan can't be checked right now.")).toBeVisible();
  }
  for (const path of ["/pricing", "/billing"]) {
    await page.goto(site + path);
    await expect(page.getByText("Billing is not answering right now.")).toBeVisible();
  }
  await page.goto(`${site}/success?_ptxn=txn_unknown`);
  await expect(heading(page)).toHaveText("One moment");
});
