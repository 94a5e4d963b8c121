import { DELIVERIES, answer, button, cards, field, headline, notice, open, panel, submit } from "./support/console.js";
import { customer, orphan, payment, subscription } from "./support/events.js";
import { expect, test } from "./support/test.js";

async function openNewest(page) {
  await open(page, DELIVERIES);
  await headline(cards(page).first()).click();
  await expect(panel(page, "Arrival")).toBeVisible();
}

test("a payment with no owner says so, and is mended in place", async ({ page, paidup }) => {
  await paidup.admin("PUT", "/orgs/org_bob", { admin_emails: ["bob@example.com"] });
  await paidup.deliver(customer("bob"), orphan("bob"));
  await openNewest(page);
  await expect(panel(page, "Effect on access")).toContainText("Has no owner");
  await expect(page.getByText("Access started")).toBeHidden();
  await expect(button(page, "Retry")).toBeHidden();

  await expect(field(page, "Org id")).toHaveValue("org_bob");
  await button(page, "Set owner").click();
  await answer(page, "Make org_bob the owner?", "Set owner");
  await expect(page.getByText("This event has been repaired.")).toBeVisible();
  await expect(panel(page, "Effect on access")).toContainText("Access started");
  expect(await paidup.hasAccess("org_bob")).toBe(true);
});

test("a payment for no app is given one in place", async ({ page, paidup }) => {
  await paidup.deliver(subscription("ada", { custom_data: { scope: "app_entitlement", org_id: "org_ada" } }));
  await openNewest(page);
  await submit(page, "Set app", { "App key": "teams" });
  await answer(page, "Make this unlock teams for org_ada?", "Set app");
  await expect(panel(page, "Effect on access")).toContainText("teams: active");
});

test("a rejected delivery offers a rescue once the settings accept it", async ({ page, paidup }) => {
  await paidup.deliverRejected(subscription("ada"), "the-next-secret");
  await paidup.start({ PADDLE_WEBHOOK_SECRET: "the-next-secret" });
  await openNewest(page);
  await button(page, "Rescue").click();
  await expect(notice(page)).toContainText("the event is stored");
  await expect(page.getByText("This delivery was rescued.")).toBeVisible();
  expect(await paidup.hasAccess("org_ada")).toBe(true);
});

test("the payload is coloured and folds, and repeats of the event are listed", async ({ page, paidup }) => {
  await paidup.deliver(payment("ada"), payment("ada"), payment("ada"));
  await openNewest(page);
  await expect(panel(page, "Other deliveries of this event").getByRole("link")).toHaveCount(2);

  const token = (text) => panel(page, "Payload").getByText(text, { exact: true });
  await expect(token('"pri_teams"')).toBeHidden();
  await token('"items"').click();
  await expect(token('"pri_teams"')).toBeVisible();
  const colour = (text) => token(text).evaluate((it) => getComputedStyle(it).color);
  expect(new Set(await Promise.all(['"quantity"', "5", '"pri_teams"'].map(colour))).size).toBe(3);
  await token('"data"').click();
  await expect(token('"items"')).toBeHidden();
});

test("no id is broken across lines on a phone", async ({ page, paidup }) => {
  await paidup.deliver(payment("01j9zqk3v8w2x7y5t4r6n1m0pb"));
  await page.setViewportSize({ width: 360, height: 740 });
  await openNewest(page);
  const measure = (id) => [id.textContent, id.clientHeight < 24 && id.scrollWidth <= id.clientWidth];
  const ids = await panel(page, "Ids").locator("code").all();
  expect(ids.length).toBeGreaterThan(5);
  for (const id of ids) expect(await id.evaluate(measure)).toEqual([expect.any(String), true]);
});
