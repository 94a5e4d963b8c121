import { RECOVERY, answer, button, cards, link, notice, open, row, submit } from "./support/console.js";
import { day, subscription } from "./support/events.js";
import { expect, test } from "./support/test.js";

/** Paddle's `GET /events`, which pages by id. */
function feed(events) {
  return ({ url }) => {
    const data = events.filter((event) => event.event_id > (url.searchParams.get("after") ?? ""));
    return { status: 200, body: { data, meta: { pagination: { has_more: false } } } };
  };
}

test("a sync says why it failed, and then recovers what never arrived", async ({ page, paidup, mock }) => {
  const [arrived, lost] = [subscription("ada"), subscription("bob")];
  await paidup.deliver(arrived);
  await open(page, RECOVERY);

  const error = { code: "forbidden", detail: "This key may not read events." };
  mock.answer = () => ({ status: 403, body: { error } });
  await button(page, "Sync now").click();
  await expect(row(page, "Failed")).toContainText(error.detail);

  mock.answer = feed([arrived, lost]);
  await button(page, "Sync now").click();
  await expect(notice(page)).toHaveText("Recovered 1 event of 2 examined.");
  await expect(row(page, "Done")).toBeVisible();
  expect(await paidup.hasAccess("org_bob")).toBe(true);

  await link(page, "Deliveries").click();
  await expect(cards(page).filter({ hasText: "From sync" })).toHaveText([/sub_bob/]);
});

test("a replay shows the event first, and stores it only when told to", async ({ page, paidup }) => {
  await paidup.admin("PUT", "/apps/teams", { source_tenant_id: "tenant_teams", price_ids: ["pri_teams"] });
  await paidup.admin("PUT", "/orgs/org_ada", { admin_emails: ["ada@example.com"] });
  await open(page, RECOVERY);
  await link(page, "Replay a subscription").click();

  await submit(page, "Preview the event", {
    "Account email": "ada@example.com",
    "Subscription id": "sub_ada",
    "Customer id": "ctm_ada",
    "Period end (UTC)": day(30).slice(0, 16),
  });
  await expect(page.getByRole("dialog", { name: "Replay teams for org_ada?" })).toContainText('"sub_ada"');
  expect(await paidup.hasAccess("org_ada")).toBe(false);

  await answer(page, "This is a dry run", "Send the event");
  await expect(notice(page)).toContainText("Stored the replay. org_ada has teams");
  expect(await paidup.hasAccess("org_ada")).toBe(true);

  await link(page, "Deliveries").click();
  await expect(cards(page)).toHaveText([/Support replay/]);
});
