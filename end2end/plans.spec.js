import { ACCOUNTS, SETTINGS, answer, button, entry, field, heading, link, notice, open, row, submit } from "./support/console.js";
import { subscription } from "./support/events.js";
import { PRICES, addPlans, buying } from "./support/shop.js";
import { expect, test } from "./support/test.js";

const PLANS = `${SETTINGS}/plans?app=teams`;
const cells = (page, name) => row(page, name).getByRole("cell");
const tick = (page, name) => page.getByRole("checkbox", { name }).check();

for (const javaScriptEnabled of [true, false]) {
  test.describe(javaScriptEnabled ? "with WASM" : "without WASM", () => {
    test.use({ javaScriptEnabled });
    const visit = (page, address) => (javaScriptEnabled ? open(page, address) : page.goto(address));

    test("Free, Pro and Team are built with no id typed, and a grant changes the answer", async ({ page, paidup, paddle }) => {
      await paidup.admin("PUT", "/apps/teams", { name: "Notes" });
      await visit(page, `${SETTINGS}/apps`);
      await link(entry(page, "Notes"), "Plans").click();
      const add = async (key, values) => {
        await submit(page, "Add plan", { "Plan key": key.toLowerCase(), Name: key, ...values });
        await expect(page.getByRole("columnheader", { name: new RegExp(`^${key}`) })).toBeVisible();
        await expect(field(page, "Plan key")).toHaveValue("");
      };

      await page.getByRole("radio", { name: "Free" }).check();
      await add("Free", { "New features": "export", "Name of limit 1": "projects", "Amount of limit 1": "3" });
      await tick(page, "Pro, 9.00 USD a month");
      await tick(page, "Pro, 90.00 USD a year");
      await add("Pro", { "New features": "api, webhooks", "Amount of projects": "1,000" });
      await expect(page.getByRole("checkbox", { name: /USD/ })).toHaveCount(1);
      await tick(page, "Team, 29.00 USD a month");
      await tick(page, "api");
      const seats = { "Name of limit 2": "seats", "Per unit of limit 2": "1" };
      await submit(page, "Add plan", { "Plan key": "team", "Amount of projects": "lots", ...seats });
      await expect(page.getByRole("alert")).toContainText("the limit projects must be a whole number");
      await add("Team", { "New features": "sso", "Amount of projects": "Unlimited" });

      await expect(page.getByRole("columnheader")).toHaveText([/^Free/, /^Pro.*9.00 USD a month.*90.00 USD a year/, /^Team.*29.00/]);
      await expect(cells(page, "export")).toHaveText(["Yes", "Yes", "Yes"]);
      await expect(cells(page, "webhooks")).toHaveText(["No", "Yes", "No"]);
      await expect(cells(page, "projects")).toHaveText(["3", "1,000", "Unlimited"]);
      await expect(cells(page, "seats")).toHaveText(["No", "No", "1 per unit"]);

      const told = async () => (await paidup.access("org_ada")).apps.teams;
      expect(await told()).toEqual({ active: false, plan: "free", features: ["export"], limits: { projects: 3 } });
      await paddle.subscribe("bob");
      expect((await paidup.access("org_bob")).apps.teams).toMatchObject({ plan: "team", limits: { seats: 5 } });
      await visit(page, `${ACCOUNTS}?org_id=org_ada`);
      await field(page, "Plan").selectOption("Notes Team");
      await submit(page, "Give access", { Quantity: "4", Reason: "A trial without a card" });
      await answer(page, "It gives org_ada Notes Team", "Give access");
      await expect(page.locator(".summary")).toContainText("org_ada has Notes Team");
      const limits = { projects: "unlimited", seats: 4 };
      expect(await told()).toEqual({ active: true, plan: "team", features: ["api", "export", "sso"], limits });
    });

    test("a retired price keeps its plan, and can be sold again", async ({ page, paidup }) => {
      await addPlans(paidup);
      await paidup.deliver(subscription("ada"));
      await visit(page, PLANS);
      const retired = page.getByRole("group", { name: "Retired" }).getByRole("checkbox");
      const team = page.getByRole("columnheader", { name: /^Team/ });

      await link(page, "Edit team").click();
      await retired.check();
      await button(page, "Save plan").click();
      await expect(team).toContainText("(retired)");
      expect((await paidup.access("org_ada")).apps.teams.plan).toBe("team");

      await link(page, "Edit team").click();
      await retired.uncheck();
      await button(page, "Save plan").click();
      await expect(team).not.toContainText("(retired)");
      await expect(team).toContainText("pri_teams");
    });

    test("a change names who would lose by it before it is saved", async ({ page, paidup }) => {
      await addPlans(paidup);
      await paidup.deliver(subscription("ada"), subscription("bob"), subscription("cy", buying(PRICES.pro)));
      await visit(page, PLANS);
      const losers = page.getByRole("dialog").getByRole("listitem");

      await link(page, "Edit team").click();
      await page.getByRole("checkbox", { name: "sso" }).uncheck();
      await button(page, "Save plan").click();
      await expect(losers).toHaveText([/^org_ada.*Loss.*sso/, /^org_bob.*Loss.*sso/]);
      await answer(page, "2 accounts would lose", "Cancel");
      expect((await paidup.access("org_ada")).apps.teams.features).toContain("sso");
      await button(page, "Save plan").click();
      await answer(page, "Save the plan Team?", "Save");
      await expect(heading(page, "Add a plan")).toBeVisible();
      await expect(row(page, "sso")).toBeHidden();
      const kept = { price_ids: ["pri_teams"], features: ["api"], limits: { projects: "unlimited" }, per_unit: { seats: 1 }, rank: 2 };
      expect(await paidup.admin("GET", "/apps/teams/plans/team")).toMatchObject(kept);

      await button(page, "Remove").nth(1).click();
      await expect(losers).toHaveText([/^org_cy.*Loss/]);
      await answer(page, "Remove the plan Pro?", "Remove");
      await expect(notice(page)).toHaveText("Removed the plan Pro.");
      await expect(page.getByRole("checkbox", { name: "Pro, 9.00 USD a month" }), "seen in the ledger").toBeVisible();
    });
  });
}

test("editing keeps the order of many prices and a product's name, unless another is made the default", async ({ page, paidup }) => {
  await paidup.admin("PUT", "/apps/teams", {});
  const plan = { price_ids: Array.from({ length: 12 }, (_, index) => `pri_${20 - index}`), product_ids: ["Pro, the Waffo one"] };
  await paidup.admin("PUT", "/apps/teams/plans/pro", plan);
  await open(page, `${PLANS}&edit=pro`);
  await field(page, "Checkout's default price").selectOption("pri_9");
  await button(page, "Save plan").click();
  await expect(heading(page, "Add a plan")).toBeVisible();
  const price_ids = ["pri_9", ...plan.price_ids.slice(0, -1)];
  expect(await paidup.admin("GET", "/apps/teams/plans/pro")).toMatchObject({ ...plan, price_ids });
});
