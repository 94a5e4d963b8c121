import { readFileSync } from "node:fs";
import { ACCOUNTS, ATTENTION, button, entry, field, heading, link, notice, open, panel, row, submit } from "./support/console.js";
import { account, expectTexts, later, reply, summary, told, unfold, visitor } from "./support/dialogs.js";
import { business, customer, invoice, subscription } from "./support/events.js";
import { PRICES, addPlans, buying, standings } from "./support/shop.js";
import { expect, test } from "./support/test.js";

const SUBSCRIPTIONS = `${ACCOUNTS}/subscriptions`;
const CONTRACT = subscription("ada", { ...buying(PRICES.pro), collection_mode: "manual" });

test.beforeEach(async ({ paidup }) => {
  await addPlans(paidup);
  await paidup.deliver(customer("ada"), CONTRACT, invoice("ada"), business("ada", "Northwind <b>Freight</b>"));
  await paidup.deliver(customer("bob"), subscription("bob", buying(PRICES.teams, 5)));
  await standings(paidup, 2);
  await standings(paidup, 1, "q=northwind&finding=invoice_overdue");
});

for (const hasWasm of [true, false]) {
  test.describe(hasWasm ? "with WASM" : "without scripts", () => {
    test.use({ javaScriptEnabled: hasWasm });
    const visit = visitor(hasWasm);

    test("from an invoice's number to what is overdue, and to terms that end with the contract", async ({ page, paidup }) => {
      await visit(page, ATTENTION);
      const finder = page.getByRole("searchbox", { name: "Find an account" });
      await finder.fill("325-ada");
      await finder.press("Enter");
      await link(page.locator(".standings"), "Northwind <b>Freight</b>").click();
      await expect(heading(page, "Northwind <b>Freight</b>")).toBeVisible();
      await expectTexts(panel(page, "Open invoices"), "12000.00 GBP", /2[01] days overdue/, "325-ada", "PO-ada");
      await expect(entry(page, "Invoice overdue")).toContainText("Invoice 325-ada to Northwind <b>Freight</b> for 12000.00 GBP");

      const terms = panel(page, "Negotiated terms");
      await unfold(terms, "Agree terms");
      await expect(field(terms, "Last day of the terms (UTC)")).toBeVisible();
      await terms.getByRole("checkbox", { name: "sso" }).check();
      await submit(terms, "Give the terms", { "Other features": "audit log", projects: "1,500", "Agreed in": "Order form 7" });
      await reply(page, "Give the terms", "for as long as a plan is paid for", "The limit projects goes from 20 to 1500.");
      await expectTexts(entry(page, "Negotiated terms for Notes"), "audit log, sso, 1500 projects", "Only while a plan is paid for");
      await expectTexts(summary(page), "audit log is on", "1,500");
      expect(await told(paidup, "ada")).toMatchObject({ plan: "pro", features: ["api", "audit log", "export", "sso"] });

      await paidup.deliver(later({ ...CONTRACT, data: { ...CONTRACT.data, status: "canceled" } }, 0));
      await visit(page, account("ada"));
      await expect(entry(page, "Negotiated terms for Notes")).toContainText("No paid plan");
      expect(await told(paidup, "ada")).toMatchObject({ active: false, features: ["export"], limits: { projects: 3 } });
    });

    test("the list of subscriptions is narrowed to one price, exported, and leads to an account and back", async ({ page }) => {
      await visit(page, ACCOUNTS);
      await link(page, "Subscriptions").click();
      await expect(heading(page, "2 subscriptions")).toBeVisible();
      await expectTexts(row(page, "bob@example.com"), "5 × Notes Team", "29.00 USD each a month");
      await field(page, "Price").selectOption("pri_pro");
      await button(page, "Apply").click();
      await expect(heading(page, "1 subscription")).toBeVisible();
      await expectTexts(row(page, "Northwind"), "1 × Notes Pro", "By invoice");

      const [download] = await Promise.all([page.waitForEvent("download"), link(page, "Export CSV").click()]);
      const lines = readFileSync(await download.path(), "utf8").trim().split("\r\n");
      expect(lines.slice(1)).toEqual([expect.stringMatching(/^sub_ada,org_ada,ctm_ada,Northwind.*,manual,teams,pro,pri_pro,/)]);

      await link(page, "Northwind <b>Freight</b>").click();
      await expect(panel(page, "Open invoices")).toBeVisible();
      await page.locator("a.back").click();
      await expect(field(page, "Price")).toHaveValue("pri_pro");
    });
  });
}

test("terms keep what they give when they get an end, and empty ones are refused", async ({ page, paidup, tolerate }) => {
  tolerate(/status of 400/);
  const agreed = { org_id: "org_ada", app_key: "teams", limits: { projects: 150 }, while_paid: true, reason: "Order form" };
  await paidup.admin("PUT", "/grants/deal", agreed);
  await open(page, account("ada"));
  const given = entry(page, "Negotiated terms for Notes");
  await unfold(given, "Set an end");
  await submit(given, "Set the end", { Reason: "A pilot" });
  await reply(page, "Shorten the grant", "150 projects");
  expect(await paidup.admin("GET", "/grants/deal")).toMatchObject({ ...agreed, reason: "A pilot", ends_at: expect.any(String) });

  await unfold(panel(page, "Negotiated terms"), "Agree terms");
  await submit(panel(page, "Negotiated terms"), "Give the terms", { "Agreed in": "Nothing" });
  await expect(notice(page)).toContainText("Choose a feature, or fill in a limit.");
});

test("an invoice for a single purchase needs attention before its account has anything", async ({ page, paidup }) => {
  const items = [{ quantity: 1, price: { id: "pri_training", billing_cycle: null } }];
  await paidup.deliver(invoice("cy", { subscription_id: null, items }));
  await standings(paidup, 2, "finding=invoice_overdue");
  await open(page, ACCOUNTS);
  await expectTexts(row(page, "org_cy"), "Invoiced", "Invoice overdue");
  await link(page, "org_cy").click();
  await expect(summary(page)).toContainText("an invoice is open");
  await open(page, ATTENTION);
  await unfold(entry(page, "325-cy"), "Dismiss");
  await button(entry(page, "325-cy"), "Dismiss the finding").click();
  await standings(paidup, 1, "finding=invoice_overdue");
});

test("a bad filter is refused by its name", async ({ page, tolerate }) => {
  tolerate(/status of 400/);
  await open(page, `${SUBSCRIPTIONS}?status=late`);
  await expect(page.getByRole("main")).toContainText("status must be one of");
});
