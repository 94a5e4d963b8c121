import { ATTENTION, CHANNELS, SETTINGS, button, entry, field, heading, open, row, submit } from "./support/console.js";
import { ADA, REPLAY, account, expectTexts, grant, later, reply } from "./support/dialogs.js";
import { customer, day, payment, subscription } from "./support/events.js";
import { ADMIN } from "./support/paidup.js";
import { FINDINGS, addPlans, deliverFinding, standings } from "./support/shop.js";
import { expect, test } from "./support/test.js";

test.beforeEach(({ paidup }) => addPlans(paidup));

test("a finding speaks of a person, a plan and a price, and keeps ids to copy", async ({ page, paidup }) => {
  await paidup.deliver(subscription("happy"));
  for (const [index, kind] of Object.keys(FINDINGS).entries()) await deliverFinding(paidup, kind, `b${index}`);
  await standings(paidup, 5, "finding=any");
  await open(page, ATTENTION);
  await expect(page.getByRole("article")).toHaveCount(5);
  for (const card of await page.getByRole("article").all()) {
    await expect(card.getByRole("link").first()).toHaveText(/@example.com$/);
    await expect(card.getByRole("paragraph").first()).not.toContainText(/(sub|txn|pri|ctm)_/);
    await expect(card.getByRole("listitem").first()).toContainText("sub_");
  }
  await expect(entry(page, "Billed twice")).toContainText("Notes");
  await expect(entry(page, "Unlisted")).toContainText("Pro, 90.00 USD a year");
});

test("a refusal names a field as its form does", async ({ page, mock }) => {
  const replay = { "Account email": "ada@example.com", "Subscription id": "sub_ada", "Customer id": "ctm_ada", "Period end (UTC)": day(9).slice(0, 16) };
  const plans = `${SETTINGS}/plans?app=teams`;
  for (const [address, name, values, label] of [
    [`${SETTINGS}/orgs`, "Add org", { "Org id": "acme", "Admin emails": "ada@example.com, nobody" }, /admin emails/i],
    [`${SETTINGS}/apps`, "Add app", { "App key": " " }, /app key/i],
    [`${SETTINGS}/users`, "Add user", { Email: "nobody", Password: "long enough now" }, /email/i],
    [plans, "Add plan", { "Plan key": " " }, /plan key/i],
    [plans, "Add plan", { "Plan key": "pass", Days: "0" }, /days/i],
    [plans, "Add plan", { "Plan key": "twin", "Price ids": "pri_pro" }, /plan/i],
    [CHANNELS, "Add channel", { URL: "nowhere" }, /URL/],
    [CHANNELS, "Add channel", { URL: mock.url, "Signing secret": "short" }, /signing secret/i],
    [REPLAY, "Preview the event", replay, /org id/i],
    [REPLAY, "Preview the event", { ...replay, "Org id": "org_ada", "Subscription id": " " }, /subscription id/i],
    [REPLAY, "Preview the event", { ...replay, "Org id": "org_ada", "Period end (UTC)": day(-9).slice(0, 16) }, /period end/i],
    [account("ada"), "Give access", { Quantity: "0", Reason: "A friend" }, /quantity/i],
  ]) {
    await open(page, address);
    await submit(page, name, values);
    await expect.soft(page.getByRole("alert")).toContainText(label);
    await expect.soft(page.getByRole("alert")).not.toContainText(/[a-z]_(ids?|key|emails?|end|start|at)\b|\[\d\]/);
  }
});

test("a channel's messages say whom and what each is about", async ({ page, paidup, mock }) => {
  const { id } = await paidup.admin("POST", "/channels", { kind: "http", url: mock.url, events: ["access.changed", "transaction.*"] });
  const sent = (count) => expect.poll(async () => (await paidup.admin("GET", `/channels/${id}/messages`)).messages.length).toBe(count);
  await paidup.deliver(ADA, customer("bob"), subscription("ada"), subscription("bob"));
  await sent(2);
  await paidup.deliver(later(subscription("bob", { status: "canceled" }), -1), payment("ada"));
  await expect.poll(() => mock.requests.map(({ body }) => body).join()).toContain("canceled");
  await open(page, `${CHANNELS}/${id}`);
  await expect(entry(page, "Notes Team active").filter({ hasText: "Ada Lovelace" }).first()).toBeVisible();
  await expectTexts(entry(page, "transaction.completed"), "Ada Lovelace", "29.00 USD");
  await expect(entry(page, "bob@example.com").first()).toContainText("canceled");
});

test("the audit trail has sign-ins and what changed, and is searched", async ({ page, paidup }) => {
  await paidup.deliver(ADA, subscription("ada"));
  await paidup.admin("PUT", "/links/sub_ada", { org_id: "org_bob" });
  await paidup.admin("PUT", "/links/sub_ada", { org_id: "org_cy" });
  await grant(paidup, "friend", { org_id: "org_ada", ends_at: "2999-04-01T00:00:00Z" });
  await grant(paidup, "friend", { org_id: "org_ada", ends_at: "2999-02-01T00:00:00Z" });
  for (const email of ["old@example.com", "new@example.com"]) await paidup.admin("PUT", "/orgs/acme", { admin_emails: [email] });
  await open(page, `${SETTINGS}/plans?app=teams&edit=free`);
  await submit(page, "Save plan", { "Amount of projects": "1" });
  await reply(page, "Save");
  await expect(heading(page, "Add a plan")).toBeVisible();

  await open(page, `${SETTINGS}/audit`);
  await expect(row(page, "Signed in")).toContainText(ADMIN.email);
  await expect.soft(row(page, "free").first()).toContainText(/projects.*3.*1/);
  await expect.soft(row(page, "acme").first()).toContainText("o…@example.com → new@example.com");
  await expect.soft(row(page, "friend").first()).toContainText(/2999-03-31.*2999-01-31/);
  await expect.soft(row(page, "sub_ada").first()).toContainText(/org_bob.*org_cy/);

  await field(page, "Search the audit trail").fill("in ROOT signed");
  await button(page, "Find").click();
  await expect(page.locator("tbody tr")).toHaveText([/Signed in/]);
  await submit(page, "Find", { "Search the audit trail": "nobody" });
  await expect(page.getByText("No entry has all of these words.")).toBeVisible();
});
