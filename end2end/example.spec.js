// The app in clients/example, from a buyer's side.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createInterface } from "node:readline";
import { test as base, expect } from "@playwright/test";
import { payment, refund, subscription } from "./support/events.js";
import { Mock } from "./support/mock.js";
import { Paidup } from "./support/paidup.js";

const CLAIMS = { scope: "app_entitlement", org_id: "acme", app_key: "planner" };
const ROOT = new URL("..", import.meta.url);

const PADDLE_JS = `window.Paddle = {
  Environment: { set() {} },
  Initialize({ eventCallback }) {
    const button = document.body.appendChild(document.createElement("button"));
    button.textContent = "Pay";
    button.onclick = async () => {
      const transaction_id = new URLSearchParams(location.search).get("_ptxn");
      await fetch("PADDLE/pay", { mode: "no-cors" });
      eventCallback({ name: "checkout.completed", data: { transaction_id } });
    };
  },
};`;

/** Paddle's API and Paddle.js, for one buyer. It sends no webhook: a test delivers `events()` when it likes. */
class Paddle extends Mock {
  status = "ready";
  order = { items: [{ price_id: "pri_planner_pro", quantity: 1 }], custom_data: CLAIMS };
  paymentLink;

  events() {
    const billing_cycle = { interval: "month", frequency: 1 };
    const items = this.order.items.map(({ price_id, quantity }) => ({
      quantity,
      price: { id: price_id, billing_cycle },
    }));
    const bought = { items, custom_data: this.order.custom_data };
    return [subscription("ada", bought), payment("ada", { ...bought, status: this.status })];
  }

  answer = ({ url, body }) => {
    if (url.pathname === "/paddle.js") return { status: 200, body: PADDLE_JS.replace("PADDLE", this.url) };
    if (url.pathname === "/portal") return { status: 200, body: "Paddle's portal" };
    if (url.pathname === "/pay") this.status = "paid";
    if (url.pathname === "/transactions" && body) this.order = JSON.parse(body);
    const [subscribed, paid] = this.events().map((event) => event.data);
    const entities = {
      "/transactions": body ? { id: paid.id, checkout: { url: `${this.paymentLink}?_ptxn=${paid.id}` } } : [paid],
      "/transactions/txn_ada": paid,
      "/subscriptions": [subscribed],
      "/adjustments": [],
      "/customers/ctm_ada/portal-sessions": { urls: { general: { overview: `${this.url}/portal` } } },
    };
    return { status: url.pathname in entities ? 200 : 404, body: { data: entities[url.pathname] } };
  };
}

const test = base.extend({
  paddle: async ({}, use) => {
    const paddle = new Paddle();
    await paddle.start();
    await use(paddle);
    paddle.stop();
  },

  paidup: async ({ paddle }, use) => {
    const paidup = new Paidup();
    try {
      await paidup.start(paddle.settings);
      await paidup.admin("PUT", "/apps/planner", {});
      for (const name of ["free", "pro"]) {
        const plan = JSON.parse(readFileSync(new URL(`clients/example/plans/${name}.json`, ROOT), "utf8"));
        await paidup.admin("PUT", `/apps/planner/plans/${name}`, plan);
      }
      await use(paidup);
    } finally {
      await paidup.remove();
    }
  },

  baseURL: async ({ paidup, paddle }, use) => {
    const { key } = await paidup.admin("POST", "/keys", { name: "planner", scope: "access" });
    const channel = await paidup.admin("POST", "/channels", {
      kind: "http",
      url: paddle.url,
      events: ["access.changed"],
    });
    const env = {
      PORT: "0",
      PAIDUP_URL: paidup.url,
      PAIDUP_KEY: key,
      PAIDUP_WEBHOOK_SECRET: channel.secret,
      PADDLE_CLIENT_TOKEN: "test_of_the_stand_in",
      PADDLE_JS_URL: `${paddle.url}/paddle.js`,
    };
    const options = { cwd: ROOT, env, stdio: ["ignore", "pipe", "inherit"] };
    const app = spawn(process.execPath, ["--import", "tsx", "clients/example/server.ts"], options);
    try {
      const [line] = await once(createInterface(app.stdout), "line");
      const url = line.match(/http:\S+/)[0];
      paddle.paymentLink = `${url}/pay`;
      await paidup.admin("PATCH", `/channels/${channel.id}`, { url: `${url}/webhooks/paidup` });
      await use(url);
    } finally {
      app.kill();
    }
  },
});

const heading = (page) => page.getByRole("heading", { level: 1 });

async function addProject(page, name) {
  await page.goto("/");
  await page.getByLabel("Name").fill(name);
  await page.getByRole("button", { name: "Add" }).click();
}

test("a buyer meets the limit, pays, and has Pro before the webhook comes", async ({ page, paidup, paddle }) => {
  for (const name of ["One", "<b>Two</b>"]) {
    await addProject(page, name);
    await expect(page.getByRole("listitem").last()).toHaveText(name);
  }
  await expect(page.getByText("Plan: free. 2 of 2 projects.")).toBeVisible();
  await addProject(page, "Three");
  await expect(page.getByText("Your plan has no room for more.")).toBeVisible();
  await page.getByRole("link", { name: "Export" }).click();
  await expect(page.getByText("Export is part of Pro.")).toBeVisible();

  await page.getByRole("link", { name: "See the plans" }).click();
  await page.getByRole("button", { name: "Buy Pro" }).click();
  await page.getByRole("button", { name: "Pay" }).click();
  await expect(heading(page)).toHaveText("One moment");
  expect(await paidup.hasAccess("acme")).toBe(false);
  paddle.status = "completed";
  await expect(page.getByText("You are on pro.")).toBeVisible();

  await addProject(page, "Three");
  await expect(page.getByText("Plan: pro. 3 of unlimited projects.")).toBeVisible();
  await paidup.deliver(...paddle.events());
  expect(await (await page.request.get("/export")).json()).toEqual(["One", "<b>Two</b>", "Three"]);
  expect((await page.request.post("/checkout", { maxRedirects: 0 })).headers().location).toBe("/");
  expect(paddle.requests.filter(({ url, body }) => url.pathname === "/transactions" && body)).toHaveLength(1);

  await page.goto("/pricing");
  await page.getByRole("link", { name: "Manage billing" }).click();
  await expect(page.getByText("Paddle's portal")).toBeVisible();
});

test("someone else's payment, or one that was never made, unlocks nothing", async ({ page, paidup, paddle }) => {
  await page.goto("/success?transaction=txn_ada");
  await expect(heading(page)).toHaveText("Not in your plan");
  paddle.status = "completed";
  paddle.order.custom_data = { ...CLAIMS, org_id: "another" };
  await paidup.deliver(...paddle.events());
  await page.reload();
  await expect(heading(page)).toHaveText("Not in your plan");
  expect(await paidup.hasAccess("another")).toBe(true);
  expect((await page.request.post("/webhooks/paidup", { data: {} })).status()).toBe(400);
});

test("a refund reaches the app as a message, and the free plan outlasts Paidup", async ({ page, paidup, paddle }) => {
  const sent = async () => {
    const [{ id }] = (await paidup.admin("GET", "/channels")).channels;
    const { messages } = await paidup.admin("GET", `/channels/${id}/messages`);
    return messages.filter((message) => message.status === "success").length;
  };
  paddle.status = "completed";
  await paidup.deliver(paddle.events()[0]);
  await expect.poll(sent).toBe(1);
  await page.goto("/");
  await expect(page.getByText("Plan: pro.")).toBeVisible();

  await paidup.deliver(paddle.events()[1], refund("ada"));
  await expect.poll(sent).toBe(2);
  await paidup.stop();
  await page.reload();
  await expect(page.getByText("Plan: free. 0 of 2 projects.")).toBeVisible();
});

test("with Paidup down, a buyer is asked to wait and not to pay", async ({ page, paidup }) => {
  await paidup.stop();
  for (const path of ["/", "/export", "/pricing"]) {
    await page.goto(path);
    await expect(page.getByText("Your plan can't be checked right now.")).toBeVisible();
  }
  await page.goto("/success?transaction=txn_ada");
  await expect(heading(page)).toHaveText("One moment");
});
