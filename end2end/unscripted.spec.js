import {
  DELIVERIES,
  SETTINGS,
  answer,
  button,
  cards,
  field,
  link,
  notice,
  panel,
  search,
  signIn,
  submit,
  tile,
} from "./support/console.js";
import { deliverEveryOutcome } from "./support/events.js";
import { ADMIN } from "./support/paidup.js";
import { expect, test } from "./support/test.js";

test.use({ javaScriptEnabled: false, signedIn: false });

test("without JavaScript, the list filters, searches and pages", async ({ page, paidup }) => {
  await deliverEveryOutcome(paidup);
  await page.goto(`${DELIVERIES}?limit=2`);
  await signIn(page, ADMIN);

  await tile(page, /^Valid/).click();
  await expect(cards(page)).toHaveText([/sub_bob/, /pro_hat/]);
  await link(page, "Older").click();
  await expect(cards(page)).toHaveText([/txn_ada/, /evt_sub_ada/]);

  await search(page).fill("ada");
  await field(page, "Handler").selectOption("billing");
  await button(page, "Apply").click();
  await expect(cards(page)).toHaveText([/evt_ctm_ada/]);

  await link(page, "customer.created").click();
  await expect(panel(page, "Payload")).toContainText("ada@example.com");
  await expect(page.locator("html")).not.toHaveAttribute("data-hydrated");
});

test("without JavaScript, forms work, and a dangerous one asks first", async ({ page }) => {
  await page.goto(`${SETTINGS}/orgs`);
  await signIn(page, ADMIN);
  await submit(page, "Add org", { "Org id": "org_ada" });
  await expect(notice(page)).toHaveText("Saved the org org_ada.");

  await button(page, "Delete").click();
  await answer(page, "Delete the org org_ada?", "Cancel");
  await button(page, "Delete").click();
  await answer(page, "Delete the org org_ada?", "Delete");
  await expect(page.getByText("No orgs listed")).toBeVisible();
});
