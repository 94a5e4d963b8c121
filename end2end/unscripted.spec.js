import {
  DELIVERIES,
  DISMISSED,
  REPLAY,
  SETTINGS,
  answer,
  button,
  cards,
  entry,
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
import { day, deliverEveryOutcome } from "./support/events.js";
import { ADMIN } from "./support/paidup.js";
import { expect, signInDirectly, test } from "./support/test.js";
import { furnish } from "./support/tour.js";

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

test("without JavaScript, every page is drawn, a dismissal is undone and a replay is stored", async ({ page, paidup, mock }) => {
  test.slow();
  await signInDirectly(page, ADMIN);
  for (const address of await furnish(paidup, mock)) {
    expect((await page.goto(address)).status(), address).toBe(200);
    await expect(page.getByRole("main").getByRole("heading", { level: 1 }), address).toBeVisible();
  }

  await page.goto(DISMISSED);
  await button(entry(page, "They asked to keep it"), "Undo the dismissal").click();
  await expect(page.getByText("Nothing is dismissed")).toBeVisible();

  await paidup.admin("PUT", "/orgs/org_eve", { admin_emails: ["eve@example.com"] });
  await page.goto(`${REPLAY}?email=eve@example.com&subscription_id=sub_eve&customer_id=ctm_eve&source_tenant_id=tenant_teams`);
  await field(page, "App and plan").selectOption("Notes Pro");
  await submit(page, "Preview the event", { "Period end (UTC)": day(30).slice(0, 16) });
  await answer(page, "Replay Notes Pro for org_eve?", "Send the event");
  await expect(notice(page)).toContainText("Stored the replay.");
  expect((await paidup.access("org_eve")).apps.teams.plan).toBe("pro");
});
