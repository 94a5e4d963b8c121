import { generateKeyPairSync, sign } from "node:crypto";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { ACCOUNTS, ATTENTION, CHANNELS, DELIVERIES, RECOVERY, SETTINGS, button, cards, entry, field, headline, link, notice, open, panel, row, signIn, submit, tile } from "./support/console.js";
import { ADA, account, change, expectTexts, grant, later, reply, summary, told, unfold, visitor } from "./support/dialogs.js";
import { customer, day, orphan, subscription } from "./support/events.js";
import { ADMIN, SECRET } from "./support/paidup.js";
import { PRICES, addPlans, buying, deliverFinding, standings } from "./support/shop.js";
import { expect, test } from "./support/test.js";

const main = (page) => page.getByRole("main");
const banner = (page, text) => page.locator(".banner").filter({ hasText: text });
const price = (id) => buying({ id, product_id: `pro_of_${id}`, billing_cycle: PRICES.pro.billing_cycle });
const misnamed = (buyer) => subscription(buyer, { ...price("pri_other"), custom_data: { scope: "app_entitlement", org_id: `org_${buyer}`, app_key: "temas" } });

test.beforeEach(({ paidup }) => addPlans(paidup));

test("erasing reaches a Waffo order and a note, and spares a name that is only alike", async ({ page, paidup, mock, request }) => {
  const keys = generateKeyPairSync("rsa", { modulusLength: 2048 });
  const WAFFO_WEBHOOK_PROD_PUBLIC_KEY = keys.publicKey.export({ type: "spki", format: "pem" });
  await paidup.start({ ...mock.settings, WAFFO_STORE_ID: "STO_ours", WAFFO_WEBHOOK_PROD_PUBLIC_KEY });
  const orderMetadata = { scope: "app_entitlement", org_id: "org_cy", app_key: "teams" };
  const order = { orderId: "ORD_cy", buyerEmail: "ada@example.com", currency: "USD", amount: "29.00", productName: "Teams", orderMetadata };
  const envelope = { id: "1", eventId: "ORD_cy", eventType: "order.completed", timestamp: day(-3), storeId: "STO_ours", mode: "prod" };
  const [data, now] = [JSON.stringify({ ...envelope, data: order }), Date.now()];
  const headers = { "X-Waffo-Signature": `t=${now},v1=${sign("sha256", Buffer.from(`${now}.${data}`), keys.privateKey).toString("base64")}` };
  await expect(await request.post("/api/webhooks/waffo", { data, headers })).toBeOK();
  await paidup.deliver(ADA, subscription("ada"), subscription("ada", { id: "sub_again" }));
  await grant(paidup, "alike", { org_id: "org_ada", reason: "For Canada Lovelaces" });
  await grant(paidup, "referred", { org_id: "org_di", reason: "Sent by ada@example.com" });

  await open(page, account("ada"));
  await unfold(page, "Dismiss");
  await submit(page, "Dismiss the finding", { "Note for the audit trail": "Ada Lovelace wants both" });
  await expect(notice(page)).toContainText("Dismissed.");
  await button(page, "Erase").click();
  await reply(page, "Erase", "audit trail");
  await expect(notice(page)).toContainText("Erased");
  await expect(main(page)).toContainText("For Canada Lovelaces");

  const { logs } = await paidup.admin("GET", "/paddle-webhooks");
  for (const address of [account("ada"), account("cy"), account("di"), ACCOUNTS, `${ATTENTION}/dismissed`, `${SETTINGS}/audit`, ...logs.map(({ id }) => `${DELIVERIES}/${id}`)]) {
    const html = await (await page.request.get(address)).text();
    expect.soft(html.match(/.{0,30}(Ada Lovelace|ada@example)/g), address).toBe(null);
  }
  expect(await paidup.hasAccess("org_ada")).toBe(true);
});

test("an event that is given its owner no longer counts as failed", async ({ page, paidup }) => {
  await paidup.deliver(ADA, orphan("ada"));
  await open(page, DELIVERIES);
  await expect(tile(page, /^Errors/)).toContainText("1");
  await headline(cards(page).first()).click();
  await submit(page, "Set owner", { "Org id": "org_ada" });
  await reply(page, "Set owner", "Ada Lovelace");
  await expect(notice(page)).toContainText("Ada Lovelace has Notes Team");
  await expect(main(page)).toContainText("This event has been repaired.");
  await expect(main(page)).not.toContainText("Has no owner");
  await link(main(page), "Deliveries").click();
  await expect(tile(page, /^Errors/)).toContainText("0");
  await expect(page.locator(".error, .banner")).toHaveCount(0);
  expect(await paidup.hasAccess("org_ada")).toBe(true);
});

test("only an app of the catalog can be set, and a repair that unlocks nothing isn't claimed", async ({ page, paidup }) => {
  await paidup.deliver(misnamed("bob"));
  await open(page, account("bob"));
  await expect(summary(page)).toContainText("unlocks no app");
  await expect(main(page)).not.toContainText("Has access");
  await open(page, DELIVERIES);
  await headline(cards(page).first()).click();
  await expect(field(page, "App").getByRole("option")).toHaveText(["Notes"]);
  await button(page, "Set app").click();
  await page.getByRole("dialog").getByRole("button", { name: /^Set / }).click();
  await expect(notice(page)).toBeVisible();
  expect((await told(paidup, "bob")).plan).toBe("free");
  await expect(notice(page)).toContainText("It still needs attention");
  await expect(main(page)).not.toContainText("has been repaired");
});

test("an account says why it is locked, and what ends when", async ({ page, paidup }) => {
  await paidup.admin("PUT", "/apps/teams/plans/storage", { name: "Storage", kind: "add_on", price_ids: ["pri_storage"] });
  await paidup.deliver(...["ada", "bob"].map((buyer) => subscription(buyer, { status: "canceled" })), subscription("cy", buying(PRICES.pro)));
  await grant(paidup, "revoked", { org_id: "org_ada" });
  await paidup.admin("DELETE", "/grants/revoked");
  await grant(paidup, "add_on", { org_id: "org_bob", plan: "storage" });
  await grant(paidup, "upgrade", { org_id: "org_cy", plan: "team", ends_at: day(3) });
  await grant(paidup, "march", { org_id: "org_di", ends_at: "2999-04-01T00:00:00Z" });

  await open(page, account("ada"));
  await expect(summary(page)).toContainText("the subscription was canceled");
  await open(page, account("bob"));
  await expect(summary(page)).toContainText("has only Notes Free");
  await open(page, account("cy"));
  await expect(summary(page)).toContainText("Access goes on after the grant");
  await expect(summary(page)).not.toContainText("Access ends");
  await open(page, account("di"));
  await expect(summary(page)).toContainText(/Mar(ch)? 31|31 Mar|03-31/);
  await expect(main(page)).not.toContainText(/Apr|04-01/);

  await standings(paidup, 4);
  await open(page, ACCOUNTS);
  await expect(row(page, "org_ada")).toContainText("Canceled");
  await expect(row(page, "org_bob")).not.toContainText("Granted");
  await expect(row(page, "org_bob").locator("[data-tone=good]")).toHaveCount(0);
  await expect(row(page, "org_cy").getByRole("cell").last()).toHaveText("");
  await expect(row(page, "org_di")).toContainText(/Mar(ch)? 31|31 Mar|03-31/);
});

test.describe("east of Greenwich", () => {
  test.use({ timezoneId: "Asia/Tokyo" });

  test("a grant through 31 March never shows 1 April", async ({ page, paidup }) => {
    await open(page, account("di"));
    await page.getByRole("radio", { name: "A date" }).check();
    await submit(page, "Give access", { "Last day (UTC)": "2999-03-31", Reason: "A friend" });
    await reply(page, "Give access", "through 2999-03-31");
    await expect(entry(page, "Granted").first()).toBeVisible();
    await expect(main(page)).not.toContainText(/Apr|04-01/);
    await standings(paidup, 1);
    await open(page, ACCOUNTS);
    await expect(row(page, "org_di")).toContainText(/Mar(ch)? 31|31 Mar|03-31/);
  });
});

test("an org whose subscription has moved is told where to", async ({ page, paidup }) => {
  await paidup.deliver(ADA, subscription("ada"), later(subscription("ada", { custom_data: { org_id: "org_bob" } }), -1));
  await paidup.deliver(subscription("cy"));
  await paidup.admin("PUT", "/links/sub_cy", { org_id: "org_di" });
  for (const [from, to] of [["cy", "di"], ["ada", "bob"]]) {
    await open(page, account(from));
    expect(await paidup.hasAccess(`org_${from}`)).toBe(false);
    await expect(summary(page)).toContainText(`now belongs to org_${to}`);
  }
});

test("the list and its file keep two apps apart", async ({ page, paidup }) => {
  await paidup.admin("PUT", "/apps/sheets", { name: "Sheets", price_ids: ["pri_sheets"] });
  await paidup.deliver(subscription("ada"), subscription("ada", { id: "sub_sheets", status: "canceled", ...price("pri_sheets") }));
  await standings(paidup, 1);
  await open(page, ACCOUNTS);
  await expect(row(page, "Notes Team")).toContainText("Active");
  await expect(row(page, "Sheets")).toContainText("Canceled");
  const [download] = await Promise.all([page.waitForEvent("download"), link(page, "Export CSV").click()]);
  const [names, values] = readFileSync(await download.path(), "utf8").split("\r\n").map((line) => line.split(","));
  const exported = Object.fromEntries(names.map((name, index) => [name, values[index]]));
  expect(exported).toMatchObject({ "teams.plan": "team", "teams.status": "active", "sheets.active": "false", "sheets.status": "canceled" });
});

test("a chat is told when a payment unlocks nothing", async ({ paidup, mock }) => {
  await paidup.admin("POST", "/channels", { kind: "slack", url: `${mock.url}/chat`, events: ["access.changed"] });
  await paidup.deliver(misnamed("bob"));
  const said = () => mock.requests.filter(({ url }) => url.pathname === "/chat").map(({ body }) => body).join();
  await expect.poll(said).toContain("unlocks no app");
  expect(said()).not.toMatch(/\bactive\b/i);
});

test("mending one card leaves the others, and what was typed into them", async ({ page, paidup }) => {
  await paidup.deliver(subscription("happy"));
  for (const buyer of ["ada", "bob", "cy"]) await deliverFinding(paidup, "no_owner", buyer);
  await deliverFinding(paidup, "billed_twice", "di");
  await standings(paidup, 4, "finding=any");
  await open(page, ATTENTION);
  const card = (buyer) => entry(page, `${buyer}@example.com`);
  await field(card("bob"), "Org id").fill("org_bob");
  await unfold(card("di"), "Dismiss");
  await field(card("di"), "Note for the audit trail").fill("Two teams");

  await submit(card("ada"), "Set owner", { "Org id": "org_ada" });
  await reply(page, "Set owner");
  await expect(card("ada")).toBeHidden();
  await expect(page.getByRole("article")).toHaveCount(3);
  await expect(field(card("bob"), "Org id")).toHaveValue("org_bob");
  await expect(field(card("cy"), "Org id")).toHaveValue("");
  await expect(field(card("di"), "Note for the audit trail")).toHaveValue("Two teams");

  await button(card("di"), "Dismiss the finding").click();
  await expect(page.getByRole("article")).toHaveCount(2);
  await button(card("bob"), "Set owner").click();
  await reply(page, "Set owner", "org_bob");
  await expect(page.getByRole("article")).toHaveText([/cy@example.com/]);
  expect(await paidup.hasAccess("org_bob")).toBe(true);
});

test("a finding goes when its advice is followed", async ({ page, paidup }) => {
  await deliverFinding(paidup, "billed_without_access", "ada");
  await deliverFinding(paidup, "unlisted", "bob");
  await paidup.deliver(customer("cy"), misnamed("cy"));
  await standings(paidup, 3, "finding=any");
  await open(page, ATTENTION);
  await expect(entry(page, "ada@example.com")).toContainText("Cancel it.");
  await paidup.deliver(later(subscription("ada", { status: "canceled" }), 0));
  for (const buyer of ["bob", "cy"]) {
    await button(entry(page, `${buyer}@example.com`), "List the price").click();
    await expect.soft(change(page, buyer)).not.toContainText("Loss");
    await reply(page, "List the price");
    await expect(entry(page, `${buyer}@example.com`)).toBeHidden();
    expect((await told(paidup, buyer)).active).toBe(true);
  }
  await expect(page.getByText("Everyone who pays has access")).toBeVisible();
});

for (const javaScriptEnabled of [true, false]) {
  test.describe(javaScriptEnabled ? "with WASM" : "without WASM", () => {
    test.use({ javaScriptEnabled });
    const visit = visitor(javaScriptEnabled);

    test("an unreadable event's alarm is dismissed, and brought back", async ({ page, paidup }) => {
      await paidup.deliver(subscription("bob", { status: "sleeping" }));
      await visit(page, DELIVERIES);
      const alarm = banner(page, "could not be processed");
      await button(alarm, "Dismiss").click();
      await reply(page, "Dismiss", "Stop warning of 1 event?");
      await expect(alarm).toBeHidden();
      await headline(cards(page).first()).click();
      await button(page, "Undo the dismissal").click();
      await expect(button(page, "Dismiss the alarm")).toBeVisible();
      await link(main(page), "Deliveries").click();
      await expect(alarm).toBeVisible();
    });

    test("a dismissed finding is listed, and brought back", async ({ page, paidup }) => {
      await deliverFinding(paidup, "billed_twice", "ada");
      await standings(paidup, 1, "finding=any");
      await visit(page, ATTENTION);
      await unfold(page, "Dismiss");
      await submit(page, "Dismiss the finding", { "Note for the audit trail": "Two teams" });
      await expect(page.getByRole("article")).toHaveCount(0);
      await link(page, "Dismissed").click();
      await expectTexts(entry(page, "ada@example.com"), ADMIN.email, "Two teams");
      await button(page, "Undo the dismissal").click();
      await expect(page.getByText("Nothing is dismissed")).toBeVisible();
      await link(main(page), "Needs attention").click();
      await expect(entry(page, "ada@example.com")).toContainText("Billed twice");
    });

    test("a form sent after the session has ended says so, and saves nothing", async ({ page, paidup, tolerate }) => {
      tolerate(/401/);
      await visit(page, `${SETTINGS}/orgs`);
      await field(page, "Org id").fill("org_ada");
      await page.context().clearCookies();
      await button(page, "Add org").click();
      await expect(page.getByText("Your session has ended")).toBeVisible();
      await signIn(page, ADMIN);
      await expect(page).toHaveURL(`${SETTINGS}/orgs`);
      await expect(page.getByText("No orgs listed")).toBeVisible();
      await expect(page.getByText("Your session has ended")).toBeHidden();
      expect((await paidup.admin("GET", "/orgs")).orgs).toEqual([]);
    });
  });
}

test("the checklist ticks alerts only while a channel takes them, and shows how to ask", async ({ page, paidup, mock, request }) => {
  const step = (title) => page.getByRole("listitem").filter({ hasText: title });
  const { id } = await paidup.admin("POST", "/channels", { kind: "http", url: mock.url, events: ["access.changed"] });
  await open(page, `${SETTINGS}/setup`);
  await expect(step("Get alerts")).toContainText("To do");
  await expectTexts(step("Ask who has access"), "To do", `${paidup.url}/api/access?org_id=`);

  await paidup.admin("PATCH", `/channels/${id}`, { events: ["alert.*"] });
  const { key } = await paidup.admin("POST", "/keys", { name: "Shop", scope: "access" });
  await request.get("/api/access?org_id=org_ada", { headers: { Authorization: `Bearer ${key}` } });
  await expect(step("Get alerts")).toContainText("Done");
  await expect(step("Ask who has access")).toContainText("Done");
  await paidup.admin("PATCH", `/channels/${id}`, { enabled: false });
  await expect(step("Get alerts")).toContainText("To do");
});

test("a channel's page follows Recover and Resend to their end", async ({ page, paidup, mock }) => {
  mock.answer = () => ({ status: 410, body: "Gone." });
  const { id } = await paidup.admin("POST", "/channels", { kind: "http", url: mock.url, events: ["subscription.*"] });
  await paidup.deliver(subscription("ada"));
  await expect.poll(async () => (await paidup.admin("GET", `/channels/${id}`)).disabled_reason).not.toBe(null);
  await paidup.deliver(subscription("bob"));
  mock.answer = () => ({ status: 200, body: "ok" });
  await open(page, `${CHANNELS}/${id}`);
  await button(page, "Resume").click();
  await expect(button(page, "Pause")).toBeVisible();
  await button(page, "Recover messages").click();
  await expect(page.getByRole("article")).toHaveText([/Sent/, /Sent/]);
  await expect(main(page)).not.toContainText(/\d (failed|missed|pending)/);
  await expect(panel(page, "Recover")).toBeHidden();

  await button(entry(page, "org_bob"), "Resend").click();
  await expectTexts(entry(page, "org_bob"), "2 attempts", "Sent");
  await expect(main(page)).not.toContainText(/pending/i);
});

test("rejects that can be rescued show, whatever came before and after them", async ({ page, paidup, mock }) => {
  await paidup.deliverRejected(subscription("ada"), "a stranger's");
  await paidup.deliverRejected(subscription("bob"), "the next secret");
  await paidup.deliverRejected(subscription("cy"), "a stranger's");
  await paidup.deliver(subscription("di"));
  await paidup.start({ ...mock.settings, PADDLE_WEBHOOK_SECRET: `${SECRET},the next secret` });
  await open(page, DELIVERIES);
  await expect.soft(banner(page, "can be rescued"), "only one of the three is accepted").not.toContainText("accept them");
  await banner(page, "can be rescued").getByRole("button", { name: /^Rescue/ }).click();
  await expect(banner(page, "can be rescued")).toBeHidden();
  expect([await paidup.hasAccess("org_bob"), await paidup.hasAccess("org_ada")]).toEqual([true, false]);
});

test("a Paddle that hangs is waited for in words, and given up on", async ({ page, paidup, mock }) => {
  const silent = createServer(() => {});
  await once(silent.listen(0, "127.0.0.1"), "listening");
  try {
    await paidup.start({ ...mock.settings, PADDLE_API_URL: `http://127.0.0.1:${silent.address().port}` });
    await open(page, RECOVERY);
    await button(page, "Sync now").click();
    await expect(row(page, "Running")).toContainText("Waiting for Paddle to answer");

    await open(page, `${ACCOUNTS}?q=ada@example.com`);
    await button(page, "Look them up in Paddle").click();
    const waiting = () => page.locator("[data-waiting*=Paddle]").evaluate((form) => getComputedStyle(form, "::after").content);
    await expect.poll(waiting).toContain("Waiting for Paddle");
    await expect(page.getByRole("alert")).toContainText("Paddle", { timeout: 60_000 });
    await expect(button(page, "Look them up in Paddle")).toBeEnabled();
  } finally {
    silent.close().closeAllConnections();
  }
});
