import { ACCOUNTS, ATTENTION, CHANNELS, DELIVERIES, REPLAY, SETTINGS, answer, button, cards, link, open, submit } from "./support/console.js";
import { customer, subscription } from "./support/events.js";
import { standings } from "./support/shop.js";
import { expect, test } from "./support/test.js";
import { addChannel } from "./support/tour.js";

// It would end an attribute, a comment and the script that carries the page's data.
const MARKUP = `"'>--></script><img/src=x/onerror=alert(1)><b/id=injected>`;
const QUOTED = encodeURIComponent(MARKUP);
const injected = (page) => page.locator("img[onerror], #injected");

async function expectOnlyText(page) {
  await expect(page.getByRole("main")).toContainText(MARKUP);
  await expect(injected(page)).toHaveCount(0);
}

test("markup in an event stays text", async ({ page, paidup }) => {
  const custom_data = { scope: "app_entitlement", org_id: MARKUP, app_key: MARKUP, source_tenant_id: MARKUP };
  const items = [{ quantity: 1, price: { id: MARKUP, product_id: MARKUP } }];
  const ids = { event_id: MARKUP, notification_id: MARKUP, event_type: `subscription.${MARKUP}` };
  const event = { ...subscription(MARKUP, { custom_data, items }), ...ids };
  await paidup.deliverRejected(event, "another secret");
  await paidup.deliver(customer(MARKUP, { name: MARKUP }), subscription("odd", { status: MARKUP }), event);
  const { logs } = await paidup.admin("GET", "/paddle-webhooks");

  const pages = logs.filter((log) => log.event_id === MARKUP).map((log) => `${DELIVERIES}/${log.id}`);
  for (const address of [...pages, `${ACCOUNTS}?org_id=${QUOTED}`, DELIVERIES]) {
    await open(page, address);
    await expectOnlyText(page);
  }

  // So far the server has drawn the pages. Now the browser does.
  await link(cards(page).first(), "Account").click();
  await expect(page).toHaveTitle(/^Account/);
  await expectOnlyText(page);
  await link(page, "Deliveries").click();
  await expect(cards(page)).toHaveCount(4);
  await expectOnlyText(page);
});

test("markup in a setting, a channel's reply or the address stays text", async ({ page, paidup, mock }) => {
  mock.answer = () => ({ status: 200, body: MARKUP });
  const channel = await addChannel(paidup, mock, MARKUP);
  await paidup.admin("PUT", "/apps/teams", { name: MARKUP, price_ids: [MARKUP], source_tenant_id: MARKUP });
  await paidup.admin("PUT", `/orgs/${QUOTED}`, { name: MARKUP, admin_emails: [] });
  await paidup.admin("POST", "/keys", { name: MARKUP, scope: "read" });

  const settings = ["apps", "orgs", "audit", "keys"].map((tab) => `${SETTINGS}/${tab}`);
  for (const address of [CHANNELS, `${CHANNELS}/${channel}`, ...settings]) {
    await open(page, address);
    await expectOnlyText(page);
  }
  await button(page, "Revoke").click();
  await expect(page.getByRole("dialog")).toContainText(MARKUP);
  await expectOnlyText(page);

  for (const [path, name] of [
    [DELIVERIES, "q"],
    [ACCOUNTS, "q"],
    [REPLAY, "email"],
  ]) {
    const value = `${MARKUP}!`;
    await open(page, `${path}?${new URLSearchParams({ [name]: value })}`);
    await expect(page.getByRole("main").locator(`[name=${name}]`)).toHaveValue(value);
    await expect(injected(page)).toHaveCount(0);
  }
});

test("markup in a plan, a price, a buyer's name or a grant stays text", async ({ page, paidup }) => {
  const plan = { name: MARKUP, features: [MARKUP], limits: { [MARKUP]: 1 } };
  await paidup.admin("PUT", `/apps/${QUOTED}`, { name: MARKUP, price_ids: ["pri_odd"] });
  await paidup.admin("PUT", `/apps/${QUOTED}/plans/${QUOTED}`, plan);
  const items = [{ quantity: 1, price: { id: "pri_odd", name: MARKUP } }];
  await paidup.deliver(customer("ada", { name: MARKUP }), subscription("ada", { items, custom_data: { org_id: MARKUP } }));
  await standings(paidup, 1, "finding=any");

  const account = `${ACCOUNTS}?org_id=${QUOTED}`;
  for (const address of [ACCOUNTS, ATTENTION, `${SETTINGS}/plans?app=${QUOTED}&edit=${QUOTED}`, account]) {
    await open(page, address);
    await expectOnlyText(page);
  }
  await submit(page, "Give access", { Reason: MARKUP });
  await expect(page.getByRole("dialog").getByRole("listitem")).toContainText(MARKUP);
  await expectOnlyText(page);
  await answer(page, MARKUP, "Give access");
  await expect(page.locator(".timeline li").first()).toContainText(`: ${MARKUP}`);
  await expectOnlyText(page);
});

test("pages come with a strict Content-Security-Policy", async ({ page, request }) => {
  const policy = (response) => response.headers()["content-security-policy"];
  const pages = [await request.get("/login"), await request.get("/api/docs"), await open(page, DELIVERIES)];

  for (const response of pages) {
    const directives = policy(response).split("; ");
    expect(directives).toEqual(
      expect.arrayContaining(["default-src 'none'", "base-uri 'none'", "frame-ancestors 'none'", "form-action 'self'"]),
    );
    for (const source of directives.flatMap((directive) => directive.split(" ").slice(1))) {
      expect(source).toMatch(/^'(none|self|wasm-unsafe-eval|nonce-.{16,})'$/);
    }
  }
  expect(policy(await request.get("/login")), "a new nonce each time").not.toBe(policy(pages[0]));
});
