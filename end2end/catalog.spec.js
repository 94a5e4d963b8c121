import {
  ACCOUNTS,
  SETTINGS,
  answer,
  button,
  entry,
  field,
  link,
  notice,
  open,
  panel,
  row,
  submit,
} from "./support/console.js";
import { subscription } from "./support/events.js";
import { ADMIN } from "./support/paidup.js";
import { expect, test } from "./support/test.js";

test("an app without prices is warned of, and a change shows its impact first", async ({ page, paidup }) => {
  await paidup.deliver(subscription("ada"), subscription("bob"));
  await open(page, `${SETTINGS}/apps`);
  const app = entry(page, "teams");

  await submit(panel(page, "Add an app"), "Add app", { "App key": "teams" });
  await answer(page, "It lists no price or product", "Save");
  await expect(app).toContainText("This app lists no price or product.");

  await app.getByText("Edit", { exact: true }).click();
  await app.getByText("Enter ids instead").click();
  await submit(app, "Save", { "Price ids": "pri_other" });
  await expect(page.getByRole("dialog").getByRole("listitem")).toHaveText([/^org_ada.*Loss/, /^org_bob.*Loss/]);
  await answer(page, "2 accounts would lose something.", "Cancel");
  expect(await paidup.hasAccess("org_ada")).toBe(true);

  await button(app, "Save").click();
  await answer(page, "2 accounts would lose something.", "Save");
  await expect(button(app, "pri_other")).toBeVisible();
  await expect(app).not.toContainText("lists no price");
  expect(await paidup.hasAccess("org_ada")).toBe(false);

  await open(page, `${ACCOUNTS}?org_id=org_ada`);
  await expect(panel(page, "Access now")).toContainText("none of the app's prices was bought");

  await link(page, "Settings").click();
  await button(app, "Delete").click();
  await answer(page, "2 accounts would gain, and none would lose anything.", "Delete");
  await expect(page.getByText("No apps yet")).toBeVisible();
  expect(await paidup.hasAccess("org_ada")).toBe(true);
});

test("an app's downgrades outlast another edit, and the listing of a price", async ({ page, paidup }) => {
  await paidup.deliver(subscription("ada"));
  await open(page, `${SETTINGS}/apps`);
  const add = panel(page, "Add an app");
  await add.getByText("Enter ids instead").click();
  await field(add, "Downgrades").selectOption("at_period_end");
  await submit(add, "Add app", { "App key": "teams", "Price ids": "pri_other" });
  await answer(page, "Save the app teams?", "Save");

  const app = entry(page, "teams");
  await app.getByText("Edit", { exact: true }).click();
  await submit(app, "Save", { Name: "Notes" });
  await answer(page, "Save the app Notes?", "Save");
  await expect(notice(page)).toHaveText("Saved the app Notes.");

  await open(page, `${ACCOUNTS}?org_id=org_ada`);
  await button(page, "List the price").click();
  await answer(page, "1 account would gain", "List the price");
  await expect(notice(page)).toContainText("Listed the price");
  const saved = await paidup.admin("GET", "/apps/teams");
  expect(saved).toMatchObject({ name: "Notes", price_ids: ["pri_other", "pri_teams"], downgrades: "at_period_end" });
});

test("an org is added, edited and deleted, and the audit trail says by whom", async ({ page }) => {
  await open(page, `${SETTINGS}/orgs`);
  const [add, org] = [panel(page, "Add an org"), entry(page, "org_ada")];

  await submit(add, "Add org", { "Org id": "org_ada", "Admin emails": "ada@example.com" });
  await expect(org).toContainText("ada@example.com");
  await submit(add, "Add org", { "Org id": "org_ada" });
  await expect(notice(page)).toContainText("The org org_ada is already listed.");

  await org.getByText("Edit", { exact: true }).click();
  await submit(org, "Save", { Name: "Engines Ltd" });
  await expect(org.getByRole("heading")).toHaveText("Engines Ltd");
  await expect(org).toContainText("ada@example.com");

  await button(org, "Delete").click();
  await answer(page, "Delete the org org_ada?", "Delete");
  await expect(page.getByText("No orgs listed")).toBeVisible();

  await link(page, "Audit trail").click();
  const trail = row(page, "org_ada").filter({ hasText: ADMIN.email });
  await expect(trail).toHaveText([/Deleted an org/, /Saved an org/, /Saved an org/]);
});

test("many orgs are paged, and found by id, name or email", async ({ page, paidup }) => {
  for (let serial = 10; serial < 62; serial++) {
    await paidup.admin("PUT", `/orgs/org_${serial}`, { name: `Shop ${serial}`, admin_emails: [`s${serial}@example.com`] });
  }
  await open(page, `${SETTINGS}/orgs`);
  const listed = panel(page, "Orgs");
  const names = listed.getByRole("article").getByRole("heading");
  await expect(names).toHaveCount(50);
  await link(listed, "Next").click();
  await expect(names).toHaveText(["Shop 60", "Shop 61"]);

  for (const [wanted, found] of [["ORG_17", ["Shop 17"]], [" shop 61 ", ["Shop 61"]], ["S33@", ["Shop 33"]], ["%", []]]) {
    await submit(listed, "Find", { "Search orgs": wanted });
    await expect(names).toHaveText(found);
  }
  await expect(listed).toContainText("No org matches.");
});
