import { ACCOUNTS, ATTENTION, SETTINGS, answer, button, entry, field, link, notice, open, panel, row, submit } from "./support/console.js";
import { day, subscription } from "./support/events.js";
import { FINDINGS, PRICES, addPlans, buying, deliverFinding, standings } from "./support/shop.js";
import { expect, signInDirectly, test } from "./support/test.js";

const section = (page) => page.getByRole("navigation", { name: "Console" }).getByRole("link", { name: "Needs attention" });
const count = (page) => section(page).locator(".count");

test.beforeEach(async ({ paidup }) => {
  await addPlans(paidup);
  await paidup.deliver(subscription("happy"));
});

for (const javaScriptEnabled of [true, false]) {
  test.describe(javaScriptEnabled ? "with WASM" : "without WASM", () => {
    test.use({ javaScriptEnabled });

    test("each kind of finding is mended, until everyone who pays has access", async ({ page, paidup, paddle }) => {
      const kinds = Object.keys(FINDINGS).filter((kind) => kind !== "renewal_missing");
      for (const [index, kind] of kinds.entries()) await deliverFinding(paidup, kind, `b${index}`);
      // Paddle has this subscription paid up, and Paidup has heard only of a period long ago.
      await paddle.dropWebhooks();
      const { subscription_id, customer_id } = await paddle.subscribe("b4");
      const [stale] = FINDINGS.renewal_missing("b4");
      await paidup.deliver({ ...stale, data: { ...stale.data, id: subscription_id, customer_id } });
      await standings(paidup, 5, "finding=any");
      await (javaScriptEnabled ? open(page, ACCOUNTS) : page.goto(ACCOUNTS));
      await expect(count(page)).toHaveText("5");
      await section(page).click();

      await submit(entry(page, "A subscription to Notes Team is paid for and has no owner"), "Set owner", { "Org id": "org_b0" });
      await answer(page, "Make org_b0 the owner?", "Set owner");
      await expect(count(page)).toHaveText("4");

      const unlisted = entry(page, "A subscription is paid for and unlocks no app");
      await expect(field(unlisted, "Price")).toHaveText("Pro, 90.00 USD a year");
      await field(unlisted, "Unlocks").selectOption("Notes Pro");
      await button(unlisted, "List the price").click();
      await answer(page, "1 account would gain, and none would lose anything.", "List the price");
      await expect(notice(page)).toHaveText("Listed the price under Notes Pro. b1@example.com has Notes Pro: the subscription is active.");
      expect((await paidup.admin("GET", "/apps/teams/plans/pro")).price_ids).toEqual(["pri_pro", "pri_yearly"]);

      await button(entry(page, "no renewal has arrived"), "Refresh from Paddle").click();
      await expect(notice(page)).toContainText("Recovered");
      await expect(count(page)).toHaveText("2");

      await link(page, "Billed twice 1").click();
      await expect(page.getByRole("article")).toHaveCount(1);
      await expect(button(page, "Cancel the subscription")).toHaveCount(2);
      const canceled = subscription("b3", { id: "sub_b3_again", status: "canceled" });
      await paidup.deliver({ ...canceled, event_id: "evt_canceled", occurred_at: day(0), data: { ...canceled.data, updated_at: day(0) } });
      await standings(paidup, 1, "finding=any");
      await section(page).click();

      const refunded = entry(page, "A subscription to Notes Team is still billed, and gives no access");
      await refunded.getByText("Dismiss", { exact: true }).click();
      await submit(refunded, "Dismiss the finding", { "Note for the audit trail": "They asked to keep it" });
      await expect(page.getByText("Everyone who pays has access")).toBeVisible();
      await expect(count(page)).toBeHidden();
      await page.goto(`${SETTINGS}/audit`);
      await expect(row(page, "Dismissed a finding")).toContainText("They asked to keep it");
    });
  });
}

test("without an API key, a finding leads to Paddle, and an account offers no change", async ({ page, paidup }) => {
  await paidup.start();
  await deliverFinding(paidup, "billed_without_access", "ada");
  await standings(paidup, 1, "finding=any");
  await open(page, ATTENTION);
  await expect(entry(page, "ada@example.com")).toContainText("Cancel it at the provider.");
  await expect(link(page, "Open in Paddle")).toHaveAttribute("href", /^https:\/\/vendors\.paddle\.com\/.*sub_ada$/);
  await link(page, "ada@example.com").click();
  await expect(panel(page, "Payments")).toContainText("Refunded");
  await expect(link(page, "Open in Paddle")).toBeVisible();
  await expect(field(page, "Reason for the audit trail")).toHaveCount(0);
});

test("a checkout at a price that its app lacks is mended on the account's page", async ({ page, paidup }) => {
  await paidup.deliver(subscription("ada", buying(PRICES.yearly)));
  await open(page, `${ACCOUNTS}?org_id=org_ada`);
  await button(entry(page, "Billed without access"), "List the price").click();
  await answer(page, "Let “Pro, 90.00 USD a year” unlock Notes Pro?", "List the price");
  await expect(page.locator(".summary")).toContainText("org_ada has Notes Pro");
});

test("a grant whose plan was removed is given another", async ({ page, paidup }) => {
  await paidup.admin("PUT", "/grants/old", { email: "ada@example.com", app_key: "teams", plan: "pro", reason: "A friend" });
  await paidup.admin("DELETE", "/apps/teams/plans/pro");
  await standings(paidup, 1, "finding=any");
  await open(page, ATTENTION);
  await button(entry(page, "ada@example.com"), "Set the plan").click();
  await answer(page, "It gives ada@example.com Notes Team without an end.", "Change the grant");
  await expect(notice(page)).toHaveText("Saved the grant. ada@example.com has Notes Team: access was given by hand.");
  await expect(page.getByText("Everyone who pays has access")).toBeVisible();
});

test("support is told whom to ask for a price, and sees plans without their forms", async ({ page, paidup }) => {
  const helper = { email: "sam@example.com", password: "sam's own password" };
  await paidup.admin("POST", "/users", { ...helper, role: "support" });
  await deliverFinding(paidup, "unlisted", "ada");
  await standings(paidup, 1, "finding=any");
  await signInDirectly(page, helper);
  await open(page, ATTENTION);
  await expect(entry(page, "Unlisted")).toContainText("Ask a superadmin to list Pro, 90.00 USD a year.");
  await link(page, "ada@example.com").click();
  await submit(page, "Give access", { Reason: "Until the price is listed" });
  await answer(page, "Give access?", "Give access");
  await expect(entry(page, "Granted")).toContainText(helper.email);

  await open(page, `${SETTINGS}/plans?app=teams`);
  await expect(row(page, "projects")).toContainText("Unlimited");
  await expect(page.getByRole("main").locator("form")).toHaveCount(0);
});
