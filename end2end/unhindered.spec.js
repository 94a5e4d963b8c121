import { ACCOUNTS, ATTENTION, CHANNELS, DELIVERIES, RECOVERY, SETTINGS, button, cards, field, headline, link, notice, open, row, search, submit, tile } from "./support/console.js";
import { REPLAY, account, dialog, reply, summary, unfold, visitor } from "./support/dialogs.js";
import { product, subscription } from "./support/events.js";
import { SECRET } from "./support/paidup.js";
import { addPlans, standings } from "./support/shop.js";
import { expect, test } from "./support/test.js";
import { furnish } from "./support/tour.js";

const main = (page) => page.getByRole("main");

test("eight tabs of the list all stay live, and the console still answers", async ({ page, context, paidup }) => {
  await paidup.deliver(subscription("ada"));
  const tabs = [page];
  while (tabs.length < 8) tabs.push(await context.newPage());
  for (const tab of tabs) {
    await open(tab, DELIVERIES);
    await expect(tab.getByRole("status")).toHaveText("Live");
  }
  await paidup.deliver(subscription("bob"));
  for (const tab of tabs) await expect(cards(tab)).toHaveText([/sub_bob/, /sub_ada/]);
  await link(cards(page).first(), "Account").click();
  await expect(summary(page)).toContainText("org_bob");
});

test("Replay is a click from an account and from Sync, and a sync leaves it as it was typed", async ({ page, context, paidup, paddle }) => {
  await addPlans(paidup);
  await paddle.subscribe("ada");
  await open(page, account("ada"));
  await link(page, "Replay a subscription").click();
  await expect(field(page, "Account email")).toHaveValue("ada@example.com");
  await field(page, "Subscription id").fill("sub_half");

  const other = await context.newPage();
  await open(other, RECOVERY);
  await button(other, "Sync now").click();
  await expect(row(other, "Done")).toBeVisible();
  await expect(field(page, "Subscription id")).toHaveValue("sub_half");
  await main(other).getByRole("link", { name: /^Replay/ }).click();
  await expect(other).toHaveURL(REPLAY);

  await main(page).getByRole("link", { name: /^Sync/ }).click();
  await button(page, "Sync now").click();
  await expect(notice(page)).toContainText("Recovered");
  await page.goBack();
  await expect(field(page, "Subscription id"), "after a sync in the same tab").toHaveValue("sub_half");
});

test("a channel's page keeps a half-made edit while its messages come and go", async ({ page, paidup, mock }) => {
  const { id } = await paidup.admin("POST", "/channels", { kind: "http", url: mock.url, events: ["subscription.*"] });
  mock.answer = () => ({ status: 503, body: "Later." });
  await paidup.deliver(subscription("ada"));
  await expect.poll(() => mock.requests.length).toBeGreaterThan(0);
  await open(page, `${CHANNELS}/${id}`);
  await unfold(page, "Edit");
  await field(page, "Name").pressSequentially("Half a na");
  await paidup.deliver(subscription("bob"));
  await page.keyboard.type("me");
  await button(page, "Send test message").click();
  await expect(page.getByRole("article")).toHaveCount(3);
  await expect(field(page, "Name")).toHaveValue("Half a name");
});

for (const javaScriptEnabled of [true, false]) {
  test.describe(javaScriptEnabled ? "with WASM" : "without WASM", () => {
    test.use({ javaScriptEnabled });
    const visit = visitor(javaScriptEnabled);

    test("the way back keeps a list's filters and page, and a page past the end is the last", async ({ page, paidup }) => {
      await paidup.deliver(subscription("ada"), subscription("bob"), subscription("cy"), product("hat"));
      await visit(page, `${DELIVERIES}?q=sub_&limit=2&page=99`);
      await expect(cards(page)).toHaveText([/sub_ada/]);
      await headline(cards(page)).click();
      await link(main(page), "Deliveries").click();
      await expect(cards(page)).toHaveText([/sub_ada/]);
      await expect(search(page)).toHaveValue("sub_");

      await standings(paidup, 3);
      await visit(page, `${ACCOUNTS}?page=99`);
      await expect(link(page, "org_ada")).toBeVisible();
      await visit(page, `${ACCOUNTS}?q=bob`);
      await link(page, "org_bob").click();
      await expect(summary(page)).toBeVisible();
      await link(main(page), "Accounts").click();
      await expect(page).toHaveURL(`${ACCOUNTS}?q=bob`);

      for (const address of [`${SETTINGS}/audit?page=99`, `${SETTINGS}/orgs?page=99`, `${account("ada")}&page=99`, `${DELIVERIES}?q=nothing&page=99`]) {
        await visit(page, address);
        await expect.soft(page.locator("a[rel=prev], a[rel=next]"), address).toHaveCount(0);
      }
    });

    test("a superadmin changes a colleague's role, and resets their password", async ({ page, paidup, request }) => {
      const sam = { email: "sam@example.com", password: "sam's own password" };
      await paidup.admin("POST", "/users", { ...sam, role: "member" });
      const role = async () => (await paidup.admin("GET", "/users")).users.find(({ email }) => email === sam.email).role;
      const login = async (password) => (await request.post("/api/auth/login", { data: { ...sam, password } })).status();
      await visit(page, `${SETTINGS}/users`);
      await unfold(row(page, sam.email), "Role");
      await field(page, "New role").selectOption("Support");
      await button(page, "Change role").click();
      await reply(page, "Cancel", "Make sam@example.com support?");
      expect(await role()).toBe("member");
      await button(page, "Change role").click();
      await reply(page, "Change role");
      await expect(notice(page)).toHaveText("sam@example.com is now support.");
      expect(await role()).toBe("support");

      await button(page, "Reset password").click();
      await button(dialog(page), "Reset").click();
      const password = await dialog(page).getByRole("code").innerText();
      await reply(page, "Done", "The new password of sam@example.com");
      expect([await login(sam.password), await login(password)]).toEqual([401, 200]);
    });
  });
}

test("filters that were set by typing and clicking survive a visit to a delivery", async ({ page, paidup }) => {
  await paidup.deliver(subscription("ada"), subscription("bob"));
  await open(page, DELIVERIES);
  await search(page).fill("sub_ada");
  await expect(cards(page)).toHaveCount(1);
  await tile(page, /^Valid/).click();
  await expect(tile(page, /^Valid/)).toHaveAttribute("aria-current", "true");
  const address = page.url();
  await headline(cards(page)).click();
  await link(main(page), "Deliveries").click();
  await expect(page).toHaveURL(address);
});

test("a new key is copied with a button, and keys and secrets show their last use", async ({ page, context, paidup, mock, request }) => {
  await paidup.start({ ...mock.settings, PADDLE_WEBHOOK_SECRET: `pdl_ntfset_01the_former_secret_PAST,${SECRET}` });
  await context.grantPermissions(["clipboard-read", "clipboard-write"]);
  await open(page, `${SETTINGS}/keys`);
  await submit(page, "Create key", { Name: "Shop" });
  const key = await dialog(page).getByRole("code").innerText();
  await button(dialog(page), "Copy").click();
  await expect.poll(() => page.evaluate(() => navigator.clipboard.readText())).toBe(key);
  await reply(page, "Done");
  const unused = row(page, "No use recorded").filter({ hasNotText: "ADMIN_SECRET" });
  await expect(unused).toContainText(["Shop", "PAST", SECRET.slice(-4)]);

  await request.get("/api/access?org_id=org_ada", { headers: { Authorization: `Bearer ${key}` } });
  await paidup.deliver(subscription("ada"));
  await expect(async () => {
    await open(page, `${SETTINGS}/keys`);
    expect(await unused.allInnerTexts()).toEqual([expect.stringContaining("PAST")]);
  }).toPass({ timeout: 30_000 });
  await button(page, "Revoke").click();
  await reply(page, "Cancel", "It was last used on");
});

test("on a phone no text is under 12 pixels, and a preview fits", async ({ page, paidup, mock }) => {
  const addresses = [...(await furnish(paidup, mock)), REPLAY, `${ATTENTION}/dismissed`];
  await page.setViewportSize({ width: 360, height: 740 });
  const smallText = () =>
    page.evaluate(() => {
      const hasText = (element) => [...element.childNodes].some((node) => node.nodeType === Node.TEXT_NODE && node.data.trim());
      const size = (element) => parseFloat(getComputedStyle(element).fontSize) * (element.getScreenCTM?.().a ?? 1);
      const shown = [...document.body.querySelectorAll("*")].filter((element) => element.checkVisibility() && hasText(element));
      return shown.filter((element) => size(element) < 11.99).map((element) => `${size(element)}px: ${element.textContent}`);
    });
  for (const address of addresses) {
    await page.goto(address);
    expect.soft(await smallText(), address).toEqual([]);
  }

  await open(page, `${SETTINGS}/apps`);
  await button(page, "Delete").first().click();
  await expect(dialog(page).getByRole("list")).toBeVisible();
  expect(await smallText()).toEqual([]);
  expect(await dialog(page).evaluate((it) => it.scrollWidth <= it.clientWidth)).toBe(true);
  await reply(page, "Cancel");
});
