// The demo, as a newcomer goes through it: with the printed login, and the emulator's panel.

import AxeBuilder from "@axe-core/playwright";
import { button, field, heading, link, open, panel, row, signIn } from "./support/console.js";
import { Paidup } from "./support/paidup.js";
import { test as base, expect } from "./support/test.js";

const test = base.extend({
  signedIn: false,

  paidup: async ({}, use) => {
    const paidup = new Paidup();
    try {
      await paidup.start({}, ["--demo"]);
      // The rejected checkout is the last of its history.
      const isLoaded = async () => (await paidup.admin("GET", "/status")).trouble?.rescuable_now;
      await expect.poll(isLoaded, { timeout: 60_000 }).toBe(true);
      await use(paidup);
    } finally {
      await paidup.remove();
    }
  },
});

test.beforeEach(async ({ page, paidup }) => {
  test.slow();
  const [, email, password] = paidup.log.match(/Email: +(\S+)\s+Password: +(\S+)/);
  await open(page, "/");
  await signIn(page, { email, password });
  await openPanel(page);
});

async function openPanel(page) {
  await link(page, "Buy a plan, move the clock or drop webhooks").click();
  await expect(heading(page, "Emulator")).toBeVisible();
}

async function checkOut(page, org) {
  await page.getByLabel("Plan").selectOption({ label: "Teams Pro: 49.00 USD every month" });
  await field(page, "Org").fill(org);
  await button(page, "Check out").click();
  await expect(page.getByText("Test mode.")).toBeVisible();
}

async function buy(page, org) {
  await checkOut(page, org);
  await button(page, "Pay").click();
  await expect(page.getByRole("status")).toContainText(`${org}@example.com has bought Teams Pro`);
}

test("a lost webhook locks a payer out, and a refresh or a sync repairs it", async ({ page, paidup }) => {
  await button(page, "Drop").click();
  await expect(panel(page, "Webhooks")).toContainText("They are being dropped.");
  await buy(page, "acme");
  await expect(page.getByRole("status")).toContainText("they are locked out");
  await expect(row(page, "acme@example.com")).toContainText(/Active\. It renews.*No access/);
  expect(await paidup.hasAccess("acme")).toBe(false);

  await link(page, "Open their account").click();
  await page.getByRole("button", { name: /Paddle/ }).first().click();
  await expect.poll(() => paidup.hasAccess("acme")).toBe(true);

  await openPanel(page);
  await expect(row(page, "acme@example.com")).toContainText("Has access: active");
  await buy(page, "globe");
  await link(page, "sync").click();
  await button(page, "Sync now").click();
  await expect.poll(() => paidup.hasAccess("globe")).toBe(true);
});

test("a card fails, the buyer gives a new one, cancels, and is refunded", async ({ page }) => {
  const acme = row(page, "acme@example.com");
  await checkOut(page, "acme");
  await button(page, "Decline").click();
  await expect(page.getByRole("alert")).toContainText("declined");
  await button(page, "Pay").click();
  await expect(page.getByRole("status")).toContainText("and Paidup knows");

  await button(acme, "Fail the card").click();
  await button(page, "+31 days").click();
  await expect(panel(page, "Clock")).toContainText("31 days ahead", { timeout: 60_000 });
  await expect(acme).toContainText(/Past due.*Has access: grace/);
  await link(acme, "acme@example.com").click();
  await expect(page.getByText("Its clock is 31 days ahead.")).toBeVisible();
  await expect(page.locator(".ago").first()).toHaveText(/in [3-7] days/);

  await openPanel(page);
  await link(acme, "Portal").click();
  await button(page, "Update payment method").click();
  await button(page, "Pay").click();
  await expect(heading(page, "Paid")).toBeVisible();
  await link(page, "Open the customer portal").click();
  await button(page, "Cancel subscription").click();
  await expect(page.getByText(/Active\. It ends on/)).toBeVisible();
  await page.goto("/emulator");
  await button(acme, "Refund").click();
  await expect(acme).toContainText(/given back.*No access: refunded/);
});

test("an account's link to Paddle leads to the panel, where a finding is mended", async ({ page, paidup }) => {
  await open(page, "/superadmin/attention?finding=billed_twice");
  await page.getByRole("article").getByRole("link").first().click();
  await page.goto(await link(page, "Subscription in Paddle").first().getAttribute("href"));
  await button(page, "Cancel now").click();
  await expect(row(page, "Teams Pro")).toContainText(/Canceled.*No access: canceled/);
  expect((await paidup.admin("GET", "/standings?finding=billed_twice")).total).toBe(0);
});

test("its pages pass axe in both schemes, and fit a phone", async ({ page, tolerate }) => {
  await page.setViewportSize({ width: 360, height: 740 });
  const check = async (where) => {
    for (const colorScheme of ["light", "dark"]) {
      await page.emulateMedia({ colorScheme });
      const { violations } = await new AxeBuilder({ page }).setLegacyMode().analyze();
      expect.soft(violations.flatMap(({ id, nodes }) => nodes.map((it) => `${id}: ${it.html}`)), where).toEqual([]);
    }
    expect.soft(await page.locator("html").evaluate((html) => html.scrollWidth - html.clientWidth), where).toBe(0);
  };
  await checkOut(page, "acme");
  await check("the checkout");
  await button(page, "Pay").click();
  await expect(page.getByRole("status")).toBeVisible();
  await check("the panel");

  tolerate(/status of 409/);
  await field(page, "Org").fill("acme");
  await button(page, "Check out").click();
  await expect(page.getByRole("alert")).toContainText("already has this app");
  await check("a refusal");

  await link(row(page, "acme@example.com"), "Portal").click();
  await check("the portal");
  await open(page, "/superadmin/recovery");
  await check("the console");
});

test("an invoice is sent, runs late and is paid", async ({ page }) => {
  const acme = row(page, "acme@example.com");
  await field(page, "Org").fill("acme");
  await button(page, "Send an invoice").click();
  await expect(acme).toContainText(/An invoice is open\..*Has access: active/);
  await button(page, "+31 days").click();
  await page.getByLabel("Email, org or id").fill("acme");
  await button(page, "Find").click();
  await expect(acme).toContainText("An invoice is overdue.");
  await expect(button(acme, "Fail the card")).toBeHidden();
  await button(acme, "Pay the invoice").click();
  await expect(acme).not.toContainText("overdue");
});
