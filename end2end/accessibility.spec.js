import AxeBuilder from "@axe-core/playwright";
import { ACCOUNTS, DELIVERIES, SETTINGS, button, cards, choose, heading, link, open, search, signIn, submit, tile } from "./support/console.js";
import { deliverEveryOutcome } from "./support/events.js";
import { ADMIN } from "./support/paidup.js";
import { expect, test } from "./support/test.js";
import { furnish } from "./support/tour.js";

/** Runs `check` on every page, and on a question, a preview, a refusal and an empty installation. */
async function tour({ page, paidup, mock, tolerate }, check) {
  const visit = (address) => test.step(address, () => open(page, address).then(() => check(address)));
  await visit(DELIVERIES);
  for (const address of await furnish(paidup, mock)) await visit(address);
  tolerate(/status of 404.*\/superadmin\/nowhere/);
  await visit("/superadmin/nowhere");

  await open(page, `${ACCOUNTS}/compare`);
  await choose(page, "org_id\norg_unknown");
  await button(page, "Compare").click();
  await expect(link(page, "org_unknown")).toBeVisible();
  await check("a comparison");

  await open(page, `${SETTINGS}/keys`);
  await button(page, "Revoke").click();
  await expect(page.getByRole("dialog")).toBeVisible();
  await check("a question");

  await open(page, `${ACCOUNTS}?org_id=org_kept`);
  await submit(page, "Give access", { Reason: "Our outage" });
  await expect(page.getByRole("list", { name: "Before and after" })).toBeVisible();
  await check("a preview");

  await open(page, `${SETTINGS}/second-factor`);
  await submit(page, "Add a second factor", { "Your password": ADMIN.password });
  await expect(page.getByRole("img", { name: "QR code" })).toBeVisible();
  await check("a QR code");

  await page.goto("/api/docs");
  await page.getByText("Who has access, and why", { exact: true }).click();
  await expect(page.getByText("sub_01example")).toBeVisible();
  await check("the API reference");

  await page.context().clearCookies();
  await open(page, "/login");
  await signIn(page, { ...ADMIN, password: "not the password" });
  await expect(page.getByRole("alert")).toBeVisible();
  await check("a refused login");
}

for (const colorScheme of ["light", "dark"]) {
  test(`axe finds nothing on any page: ${colorScheme}`, async ({ page, paidup, mock, tolerate }) => {
    test.slow();
    await page.emulateMedia({ colorScheme, reducedMotion: "reduce" });
    await tour({ page, paidup, mock, tolerate }, async (where) => {
      // The legacy mode differs only in skipping frames of other origins, and saves opening a tab for each run.
      const axe = new AxeBuilder({ page }).options({ resultTypes: ["violations"] }).setLegacyMode();
      const { violations } = await axe.analyze();
      const findings = violations.flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.html}`));
      expect.soft(findings, where).toEqual([]);
    });
  });
}

test("no page scrolls sideways on a phone", async ({ page, paidup, mock, tolerate }) => {
  test.slow();
  await page.setViewportSize({ width: 360, height: 740 });
  await tour({ page, paidup, mock, tolerate }, async (where) => {
    expect.soft(await page.locator("html").evaluate((html) => html.scrollWidth - html.clientWidth), where).toBe(0);
  });
});

test("the list can be used by keyboard alone", async ({ page, paidup }) => {
  const tabTo = async (target) => {
    for (let stops = 0; stops < 60 && !(await target.evaluate((it) => it.matches(":focus"))); stops++) {
      await page.keyboard.press("Tab");
    }
    await expect(target).toBeFocused();
  };
  await deliverEveryOutcome(paidup);
  await open(page, DELIVERIES);

  await page.keyboard.press("Tab");
  await expect(link(page, "Skip to content")).toBeFocused();
  await page.keyboard.press("Enter");
  await expect(page.getByRole("main")).toBeFocused();

  await tabTo(tile(page, /^Valid/));
  await page.keyboard.press("Enter");
  await expect(cards(page)).toHaveCount(5);
  await expect(tile(page, /^Valid/)).toBeFocused();

  await tabTo(search(page));
  await page.keyboard.type("txn_ada");
  await expect(cards(page)).toHaveCount(1);

  await tabTo(link(page, "Payment of $29.00 for teams"));
  await page.keyboard.press("Enter");
  await expect(heading(page, "Payment of $29.00 for teams")).toBeVisible();
  await expect(page.getByRole("main")).toBeFocused();
});
