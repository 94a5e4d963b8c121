// The pricing and billing pages of the app in clients/example.

import AxeBuilder from "@axe-core/playwright";
import { test as base, expect } from "@playwright/test";
import { createApp } from "../clients/example/app.ts";
import { setPrices, startPlanner } from "../clients/example/emulator.ts";
import { serve } from "../clients/example/http.ts";
import { Paidup } from "../clients/typescript/src/index.ts";

const test = base.extend({
  /** The app has a client with a cache and gets no messages, so it sees only the changes that it makes itself. */
  shop: async ({}, use) => {
    const site = await serve((request) => app(request));
    const emulator = await startPlanner({ successUrl: `${site.url}/success` });
    const paidup = new Paidup({ url: emulator.url, key: emulator.key, app: "planner", timeoutMs: 60_000 });
    const app = createApp(paidup);
    await use({ url: site.url, emulator });
    site.close();
    await emulator.stop();
  },
  baseURL: ({ shop }, use) => use(shop.url),
  emulator: ({ shop }, use) => use(shop.emulator),
});

const button = (page, name) => page.getByRole("button", { name, exact: true });
const press = (page, name) => button(page, name).click();
const follow = (page, name) => page.getByRole("link", { name, exact: true }).click();
const card = (page, name) => page.getByRole("region", { name, exact: true });
const says = (page, text) => expect(page.getByRole("main")).toContainText(text);
const payments = (page) => page.getByRole("row").filter({ has: page.getByRole("link", { name: "Invoice" }) });
const offers = (page, names) => expect(page.getByRole("button")).toHaveText(names);
const payButton = (page) => page.getByRole("button", { name: /^Pay \$/ });

async function chooseTeam(page, seats, label = "Choose Team") {
  await page.goto("/pricing");
  await page.getByLabel("Seats").fill(String(seats));
  await press(page, label);
}

test("a buyer compares months and years, buys seats and opens the invoice", async ({ page }) => {
  await page.goto("/pricing");
  await expect(card(page, "Free")).toContainText("Your plan");
  await expect(card(page, "Pro")).toContainText("$12.00 a month");
  await follow(page, "Yearly");
  await expect(card(page, "Team")).toContainText("$200.00 a year per seat");
  await page.getByLabel("Seats").fill("3");
  await press(page, "Buy Team");
  await press(page, "Pay");
  await says(page, "You are on Team, 3 seats.");
  await follow(page, "Billing");
  await says(page, "Team, 3 seats, billed by the year. It renews on");
  await expect(payments(page)).toHaveText([/\$600\.00\s+Paid/]);
  await follow(page, "Invoice");
  await expect(page.getByRole("heading", { name: "Invoice" })).toBeVisible();
  await expect(page.getByText(/600\.00/).first()).toBeVisible();
});

test("an upgrade shows its amount first, and a double submit charges once", async ({ page, emulator }) => {
  await emulator.subscribe("acme", { plan: "pro" });
  await page.goto("/");
  await says(page, "Plan: Pro.");
  await chooseTeam(page, 3);
  await expect(page.getByRole("row", { name: "Next bill" })).toContainText("$60.00");
  const shown = Number((await payButton(page).textContent()).replace(/\D/g, ""));
  expect((await emulator.client.billing.summary("acme")).subscription.plan).toBe("pro");

  // A browser may drop the first of two quick submits, so the page sends two copies of the form itself.
  const copies = page.locator("form").evaluate((form) => {
    const send = () => fetch(form.action, { method: "POST", body: new URLSearchParams(new FormData(form)) });
    return Promise.all([send(), send()]).then((replies) => replies.map((it) => it.status));
  });
  expect(await copies).toEqual([200, 200]);
  await payButton(page).dblclick();
  await says(page, "Team, 3 seats, billed by the month.");
  await expect(payments(page)).toHaveCount(2);
  // What is due falls by a cent every few minutes.
  expect(Number((await emulator.client.billing.summary("acme")).payments[0].total)).toBeCloseTo(shown, -1);
  await follow(page, "Projects");
  await says(page, "Plan: Team, 3 seats.");
});

test("seats and the interval change too", async ({ page, emulator }) => {
  await emulator.subscribe("acme", { plan: "team", quantity: 2 });
  await chooseTeam(page, 4, "Change seats");
  await payButton(page).click();
  await says(page, "Team, 4 seats, billed by the month.");
  await follow(page, "Change plan or seats");
  await follow(page, "Yearly");
  await press(page, "Choose Team");
  await expect(page.getByRole("row", { name: "Next bill" })).toContainText("$800.00");
  await payButton(page).click();
  await says(page, "Team, 4 seats, billed by the year.");
});

test("an amount that rose after it was shown is not charged", async ({ page, emulator }) => {
  await emulator.subscribe("acme", { plan: "pro" });
  await emulator.advance(20);
  await chooseTeam(page, 3);
  await emulator.advance(12);
  await payButton(page).click();
  await says(page, "The amount has gone up since you saw it");
  await follow(page, "Go to billing");
  await expect(payments(page)).toHaveText([/\$12\.00/, /\$12\.00/]);
});

test("a declined card changes nothing, and a new one works", async ({ page, emulator }) => {
  const { customerId } = await emulator.subscribe("acme", { plan: "pro" });
  await emulator.declineCard(customerId);
  await chooseTeam(page, 2);
  await payButton(page).click();
  await says(page, "Your card was declined, so nothing has changed.");
  await follow(page, "Go to billing");
  await says(page, "Pro, billed by the month.");
  await expect(payments(page)).toHaveCount(1);

  await press(page, "Update card");
  await press(page, "Pay");
  await says(page, "You are on Pro.");
  await chooseTeam(page, 2);
  await payButton(page).click();
  await says(page, "Team, 2 seats, billed by the month.");
});

test("a downgrade waits for the period's end, and can be taken back for nothing", async ({ page, emulator }) => {
  await emulator.subscribe("acme", { plan: "team", quantity: 5 });
  async function downgrade() {
    await page.goto("/pricing");
    await press(page, "Choose Pro");
    await says(page, "You keep what you have paid for until this period ends.");
    await press(page, "Confirm");
    await says(page, "You keep Team, 5 seats until");
  }
  await downgrade();
  await press(page, "Stay on Team, 5 seats");
  await expect(page.getByRole("row", { name: "Due now" })).toContainText("$0.00");
  await press(page, "Confirm");
  await says(page, "Team, 5 seats, billed by the month.");
  await expect(page.getByText("You keep")).toBeHidden();

  await downgrade();
  await emulator.advance(27);
  await follow(page, "Projects");
  await says(page, "Plan: Team, 5 seats.");
  await emulator.advance(5);
  await follow(page, "Billing");
  await says(page, "Plan: Pro");
  await expect(payments(page)).toHaveText([/\$12\.00/, /\$100\.00/]);
});

test("a cancel can be undone, and otherwise ends the plan with its period", async ({ page, emulator }) => {
  await emulator.subscribe("acme", { plan: "pro" });
  await page.goto("/billing");
  await offers(page, ["Update card", "Pause subscription", "Cancel subscription"]);
  await press(page, "Cancel subscription");
  await says(page, "It ends on");
  await offers(page, ["Don't cancel", "Update card"]);
  await press(page, "Don't cancel");
  await says(page, "It renews on");
  await press(page, "Cancel subscription");
  await says(page, "It ends on");
  await emulator.advance(32);
  await page.reload();
  await says(page, "Plan: Free You have no subscription.");
  await expect(payments(page)).toHaveCount(1);
});

test("a paused subscription is resumed with one payment", async ({ page, emulator }) => {
  await emulator.subscribe("acme", { plan: "pro" });
  await page.goto("/billing");
  await press(page, "Pause subscription");
  await says(page, "It pauses on");
  await emulator.advance(40);
  await page.reload();
  await says(page, "It is paused.");
  await button(page, "Resume and pay").dblclick();
  await says(page, "It renews on");
  await expect(payments(page)).toHaveCount(2);
});

test("a subscription that is past due offers a new card, which pays the bill", async ({ page, emulator }) => {
  const { customerId } = await emulator.subscribe("acme", { plan: "pro" });
  await emulator.declineCard(customerId);
  await emulator.advance(39);
  await page.goto("/billing");
  await says(page, "Your last payment failed.");
  await offers(page, ["Update card", "Cancel subscription"]);
  await press(page, "Update card");
  await press(page, "Pay");
  await says(page, "You are on Pro.");
  await follow(page, "Billing");
  await expect(payments(page)).toHaveCount(2);
});

test("a buyer who pays by invoice sees what is open, and is offered no card", async ({ page, emulator }) => {
  await emulator.subscribe("acme", { plan: "pro", invoice: { company: "Acme Ltd" } });
  await page.goto("/billing");
  await says(page, /Invoice 100-10001 is not paid yet\.\s+\$[\d.]+ falls due on/);
  await expect(button(page, "Update card")).toBeHidden();
  await follow(page, "Invoice 100-10001");
  await says(page, "issued to Acme Ltd");
});

test("a change during a trial costs nothing", async ({ page, emulator }) => {
  await setPrices(emulator, { trialDays: 14 });
  await emulator.subscribe("acme", { plan: "pro" });
  await chooseTeam(page, 2);
  await press(page, "Confirm");
  await says(page, "Team, 2 seats, billed by the month. Your trial ends on");
  await expect(payments(page)).toHaveCount(0);
});

test("a form on another site changes nothing", async ({ page, emulator, baseURL }) => {
  await emulator.subscribe("acme", { plan: "pro" });
  const form = `<form method="post" action="${baseURL}/billing/change">
    <input name="plan" value="team"><input name="expected_due_now" value="999999"><button>Send</button></form>`;
  const other = await serve(() => new Response(form, { headers: { "content-type": "text/html" } }));
  try {
    await page.goto(other.url);
    await press(page, "Send");
    await says(page, "That came from another site.");
  } finally {
    other.close();
  }
  expect((await emulator.client.access("acme")).plan).toBe("pro");
});

test("each page is accessible, and fits a phone", async ({ page, emulator }) => {
  await emulator.subscribe("acme", { plan: "team", quantity: 5 });
  await emulator.client.billing.change("acme", { quantity: 2 });
  await page.setViewportSize({ width: 320, height: 640 });
  for (const path of ["/", "/pricing", "/billing", "/billing/change?plan=team&quantity=4", "/billing/invoice"]) {
    await page.goto(path);
    expect((await new AxeBuilder({ page }).analyze()).violations, path).toEqual([]);
    expect(await page.evaluate(() => document.documentElement.scrollWidth), path).toBe(320);
  }
});
