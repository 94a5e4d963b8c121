import { generateKeyPairSync } from "node:crypto";
import { RECOVERY, SETTINGS, answer, button, cards, link, notice, open, row, submit } from "./support/console.js";
import { day } from "./support/events.js";
import { expect, test } from "./support/test.js";

test("a sync says why it failed, and then recovers what never arrived", async ({ page, paidup, paddle, mock, tolerate }) => {
  tolerate(/net::ERR_/);
  const events = () => paddle.api("GET", "/events?per_page=200&order_by=id[ASC]");
  await paddle.subscribe("ada");
  const arrived = (await events()).length;
  await paddle.dropWebhooks();
  const bob = await paddle.subscribe("bob");
  const all = await events();
  // Paidup has no use for an address.
  const lost = all.slice(arrived).filter(({ event_type }) => event_type !== "address.created").length;
  await paidup.start(mock.settings);
  await open(page, RECOVERY);

  const error = { code: "forbidden", detail: "This key may not read events." };
  mock.answer = () => ({ status: 403, body: { error } });
  await button(page, "Sync now").click();
  await expect(row(page, "Failed")).toContainText(error.detail);

  await paidup.start({ ...mock.settings, ...paddle.settings });
  await button(page, "Sync now").click();
  await expect(notice(page)).toHaveText(`Recovered ${lost} events of ${all.length} examined.`);
  await expect(row(page, "Done")).toBeVisible();
  expect(await paidup.hasAccess("org_bob")).toBe(true);

  await link(page, "Deliveries").click();
  const synced = cards(page).filter({ hasText: "From sync" });
  await expect(synced).toHaveCount(lost);
  await expect(synced.first()).toContainText(bob.subscription_id);
});

test("a Waffo seller is told to add a key, and then recovers an order", async ({ page, paidup, mock, tolerate }) => {
  tolerate(/net::ERR_/);
  const waffoAlone = { PADDLE_WEBHOOK_SECRET: "", PADDLE_API_KEY: "", WAFFO_STORE_ID: "STO_ours", WAFFO_API_URL: mock.url };
  await paidup.start({ ...mock.settings, ...waffoAlone });
  await open(page, RECOVERY);
  const banner = page.locator(".banner").filter({ hasText: "needs an API key" });
  await expect(banner).toContainText("WAFFO_PRIVATE_KEY");
  await expect(button(page, "Sync now")).toHaveCount(0);
  await open(page, `${SETTINGS}/setup`);
  await expect(page.getByRole("listitem").filter({ hasText: "WAFFO_PRIVATE_KEY" })).toContainText("To do");

  const data = { orderId: "ORD_cy", buyerEmail: "cy@example.com", productName: "Teams", orderMetadata: { org_id: "org_cy" } };
  const payload = { eventId: "ORD_cy", eventType: "order.completed", timestamp: day(-1), storeId: "STO_ours", mode: "prod", data };
  mock.answer = () => ({ status: 200, body: { data: { webhookDeliveries: [{ id: "1", payload }], webhookDeliveriesCount: 1 } } });
  const WAFFO_PRIVATE_KEY = generateKeyPairSync("rsa", { modulusLength: 2048 }).privateKey.export({ type: "pkcs1", format: "pem" });
  await paidup.start({ ...mock.settings, ...waffoAlone, WAFFO_MERCHANT_ID: "MER_ours", WAFFO_PRIVATE_KEY });
  await open(page, RECOVERY);
  await expect(page.getByRole("main")).toContainText("Reads Waffo");
  await expect(banner).toHaveCount(0);
  await button(page, "Sync now").click();
  await expect(notice(page)).toHaveText("Recovered 1 event of 1 examined.");
  expect(await paidup.hasAccess("org_cy")).toBe(true);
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
