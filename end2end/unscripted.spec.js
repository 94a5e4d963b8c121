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
  row,
  search,
  signIn,
  submit,
  takeSecret,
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

  await link(page, "New customer").click();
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

test("without JavaScript, Back and a reload never post a form again", async ({ page, paidup }) => {
  await page.goto(`${SETTINGS}/keys`);
  await signIn(page, ADMIN);
  await submit(page, "Create key", { Name: "Shop" });
  const key = await takeSecret(page);
  await expect(page).toHaveURL(`${SETTINGS}/keys`);
  await button(page, "Revoke").click();
  await answer(page, "Revoke the key Shop?", "Cancel");
  await link(page, "Users").click();
  await submit(page, "Add user", { Email: "grace@example.com", Password: "short" });
  await expect(page.getByRole("alert")).toContainText("8 characters");
  await expect(field(page, "Email")).toHaveValue("grace@example.com");
  await expect(field(page, "Password")).toHaveValue("");

  const methods = new Set();
  page.on("request", (request) => methods.add(request.method()));
  await page.reload();
  await expect(page.getByRole("alert")).toBeHidden();
  await page.goBack();
  for (const step of ["the question", "the secret"]) {
    await page.goBack();
    await expect(row(page, "Shop"), step).toBeVisible();
    await expect(page.getByRole("dialog"), step).toBeHidden();
    expect(await page.content(), step).not.toContain(key);
  }
  expect([...methods]).toEqual(["GET"]);
  expect((await paidup.admin("GET", "/keys")).keys).toHaveLength(1);
});
