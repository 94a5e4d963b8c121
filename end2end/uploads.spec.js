import { readFileSync, writeFileSync } from "node:fs";
import { ACCOUNTS, button, choose, field, link, notice, open, row } from "./support/console.js";
import { orphan, subscription } from "./support/events.js";
import { addPlans } from "./support/shop.js";
import { expect, test } from "./support/test.js";

const banner = (page) => page.locator(".banner");

for (const javaScriptEnabled of [true, false]) {
  test.describe(javaScriptEnabled ? "with WASM" : "without WASM", () => {
    test.use({ javaScriptEnabled });
    const visit = (page, address) => (javaScriptEnabled ? open(page, address) : page.goto(address));
    /** A page that the server drew anew has no file chosen. */
    const again = (page, file) => javaScriptEnabled || choose(page, file);

    test("grants are previewed and imported, and a bad row stops them all", async ({ page, paidup }) => {
      await addPlans(paidup);
      await visit(page, ACCOUNTS);
      await link(page, "Import grants").click();
      await expect(page.getByText("At most 50 MB")).toBeVisible();
      const file = "Org ID;App;Plan;Valid until;Reason\r\norg_ada;teams;pro;31.12.2999;<b>Moved</b> in\r\n";

      await choose(page, `${file}org_bob;teams;gold;;Moved in\r\n`);
      await button(page, "Preview").click();
      await expect(banner(page)).toContainText("nothing was changed");
      await expect(row(page, "gold")).toContainText("3");
      await expect(button(page, "Import")).toBeHidden();

      await choose(page, file);
      await button(page, "Preview").click();
      await expect(banner(page)).toContainText("Ready to import: 1 new grant, 0 changed, 0 unchanged.");
      await expect(row(page, "org_ada")).toContainText("<b>Moved</b> in");
      expect(await paidup.hasAccess("org_ada")).toBe(false);
      await again(page, file);
      await button(page, "Import").click();
      await expect(notice(page)).toHaveText("Imported: 1 new grant, 0 changed, 0 unchanged.");
      expect(await paidup.hasAccess("org_ada")).toBe(true);

      await choose(page, file);
      await button(page, "Preview").click();
      await expect(banner(page)).toContainText("would change nothing");
    });

    test("another provider's export is completed and corrected in the form", async ({ page, paidup }) => {
      await addPlans(paidup);
      await visit(page, ACCOUNTS);
      await link(page, "Import grants").click();
      const file = "Account,Interval,Status,Next invoice on\norg_ada,month,active,2999-01-01\norg_bob,month,unpaid,2999-01-01\n";
      await choose(page, file);
      await page.getByText("Fill in what the file lacks").click();
      await page.getByText("Say which column is which").click();
      await field(page, "App").fill("teams");
      await field(page, "Plan").fill("pro");
      await field(page, "Reason").fill("Moved in");
      await field(page, "Columns").fill("org_id=Account");
      await button(page, "Preview").click();
      await expect(row(page, "recurs")).toContainText("2");

      await again(page, file);
      await expect(field(page, "Columns")).toHaveValue("org_id=Account");
      await field(page, "Columns").fill('org_id=Account\nends_at="Next invoice on"');
      await button(page, "Preview").click();
      await expect(banner(page)).toContainText("The column “Next invoice on” was read as ends_at.");
      await expect(banner(page)).toContainText("Rows that make no grant: 1 unpaid.");
      await again(page, file);
      await button(page, "Import").click();
      await expect(notice(page)).toHaveText("Imported: 1 new grant, 0 changed, 0 unchanged.");
      expect([await paidup.hasAccess("org_ada"), await paidup.hasAccess("org_bob")]).toEqual([true, false]);
    });

    test("an app's own list is compared, and the differences are downloaded", async ({ page, paidup }) => {
      await addPlans(paidup);
      await paidup.deliver(subscription("ada"), subscription("bob"), subscription("cy", { status: "canceled" }));
      await visit(page, `${ACCOUNTS}/compare`);
      const file = "org_id,active\norg_ada,yes\norg_bob,no\norg_cy,yes\n";
      await choose(page, file);
      await button(page, "Compare").click();
      await expect(banner(page)).toContainText("1 locked out, 1 unpaid, 0 on another plan. 1 account agrees.");
      await expect(row(page, "org_cy")).toContainText("canceled");

      await again(page, file);
      const [download] = await Promise.all([page.waitForEvent("download"), button(page, "Download the differences").click()]);
      expect(download.suggestedFilename()).toBe("differences.csv");
      expect(readFileSync(await download.path(), "utf8").trim().split("\n").slice(1)).toHaveLength(2);
      await link(page, "org_bob").click();
      await expect(page.locator(".summary")).toContainText("org_bob has Notes Team");
    });

    test("a file past the limit is refused, with the limit", async ({ page }, info) => {
      const path = info.outputPath("large.csv");
      writeFileSync(path, Buffer.alloc(51 << 20, "a"));
      await visit(page, `${ACCOUNTS}/import-owners`);
      await page.getByLabel("File").setInputFiles(path);
      await button(page, "Preview").click();
      await expect(page.getByRole("alert")).toContainText("larger than 50 MB");
    });
  });
}

test("owners are imported from a file of several megabytes, but only the one that was previewed", async ({ page, paidup }) => {
  await paidup.deliver(orphan("bob"));
  await open(page, `${ACCOUNTS}/import-owners`);
  const others = Array.from({ length: 2000 }, (_, serial) => `sub_${serial},org_${serial},${"x".repeat(1500)}\n`);
  const file = `Subscription ID,Org,Remark\nsub_bob,org_bob,\n${others.join("")}`;
  await choose(page, "id,org_id\nsub_bob,org_eve");
  await button(page, "Preview").click();
  await expect(button(page, "Import")).toBeVisible();
  await choose(page, file);
  await expect(button(page, "Import")).toBeHidden();

  await button(page, "Preview").click();
  await button(page, "Import").click();
  await expect(notice(page)).toContainText("Imported: 2,001 rows set an owner");
  expect(await paidup.hasAccess("org_bob")).toBe(true);
});
