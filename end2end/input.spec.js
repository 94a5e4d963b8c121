import { CHANNELS, SETTINGS, button, entry, field, link, notice, open, row, submit } from "./support/console.js";
import { expectTexts, reply, unfold, visitor } from "./support/dialogs.js";
import { addPlans } from "./support/shop.js";
import { expect, test } from "./support/test.js";

for (const javaScriptEnabled of [true, false]) {
  test.describe(javaScriptEnabled ? "with WASM" : "without WASM", () => {
    test.use({ javaScriptEnabled });
    const visit = visitor(javaScriptEnabled);

    test("a misspelt event or app in a channel is warned of, until it is mended", async ({ page, paidup, mock }) => {
      await addPlans(paidup);
      await visit(page, CHANNELS);
      const doubts = ["Did you mean subscription.canceled?", "Did you mean teams?"];
      await submit(page, "Add channel", { Name: "Shop", URL: mock.url, Events: "subscription.cancelled; alert.*", "App key": "temas" });
      await reply(page, "Done", ...doubts);
      await expectTexts(entry(page, "Shop"), ...doubts);

      await link(page, "Shop").click();
      await unfold(page, "Edit");
      await submit(page, "Save", { Events: "subscripton.*", "App key": "teams" });
      await expect(page.getByRole("alert")).toContainText("subscription");
      await submit(page, "Save", { Events: "access.chnaged" });
      await expect(notice(page)).toContainText("Did you mean access.changed?");
      await visit(page, page.url());
      await unfold(page, "Edit");
      await submit(page, "Save", { Events: "subscription.canceled access.changed;" });
      await expect(notice(page)).toHaveText("Saved the channel.");
      await expect(page.locator(".banner")).toHaveCount(0);
      expect((await paidup.admin("GET", "/channels")).channels[0].events.sort()).toEqual(["access.changed", "subscription.canceled"]);
    });
  });
}

test("emails are taken as a mail program copies them", async ({ page, paidup }) => {
  await open(page, `${SETTINGS}/orgs`);
  const emails = 'ada@example.com;bob@example.com; "Young, Cy" <cy@example.com>, Di <di@example.com> eve@example.com;';
  await submit(page, "Add org", { "Org id": " acme ", "Admin emails": emails });
  await expect(notice(page)).toHaveText("Saved the org acme.");
  const admin_emails = ["ada", "bob", "cy", "di", "eve"].map((name) => `${name}@example.com`);
  expect((await paidup.admin("GET", "/orgs")).orgs).toMatchObject([{ org_id: "acme", admin_emails }]);

  await submit(page, "Find", { "Search orgs": "Di <di@example.com>" });
  await expect(page).toHaveURL(/org=Di/);
  await open(page, page.url());
  await expect.soft(entry(page, "acme")).toBeVisible();

  await open(page, `${SETTINGS}/users`);
  await submit(page, "Add user", { Email: "Grace Hopper <grace@example.com>", Password: "long enough now" });
  await expect(row(page, "grace@example.com")).not.toContainText("Hopper");
});

test("ids and features are split, whatever stands between them", async ({ page, paidup }) => {
  await open(page, `${SETTINGS}/apps`);
  await submit(page, "Add app", { "App key": "teams", "Price ids": "pri_a pri_b;pri_c, pri_a", "Product ids": "pro_a pro_b; Team plan" });
  await reply(page, "Save");
  await expect(notice(page)).toHaveText("Saved the app teams.");
  const app = await paidup.admin("GET", "/apps/teams");
  expect([app.price_ids, app.product_ids.sort()]).toEqual([["pri_a", "pri_b", "pri_c"], ["Team plan", "pro_a", "pro_b"]]);

  await paidup.admin("PUT", "/apps/sheets", {});
  await open(page, `${SETTINGS}/plans?app=sheets`);
  if (await field(page, "Price ids").isHidden()) await unfold(page, "Enter ids instead");
  await field(page, "Price ids").fill("pri_d  pri_e");
  await field(page, "New features").fill("export; sso");
  await field(page, "Plan key").fill("pro");
  await button(page, "Add plan").click();
  await expect(notice(page)).toHaveText("Added the plan pro.");
  expect(await paidup.admin("GET", "/apps/sheets/plans/pro")).toMatchObject({ price_ids: ["pri_d", "pri_e"], features: ["export", "sso"] });
});
