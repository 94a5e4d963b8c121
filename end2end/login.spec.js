import { DELIVERIES, button, cards, heading, link, open, search, signIn } from "./support/console.js";
import { subscription } from "./support/events.js";
import { ADMIN } from "./support/paidup.js";
import { expect, signInDirectly, test } from "./support/test.js";
import { furnish } from "./support/tour.js";

test.use({ signedIn: false });

const MEMBER = { email: "member@example.com", password: "a member's password" };
const PRIVATE = /sub_ada|ctm_ada|root@example\.com|pri_teams|Shop/;

test("a visitor signs in, is brought back, and signs out", async ({ page, paidup }) => {
  await paidup.deliver(subscription("ada"), subscription("bob"));
  await open(page, `${DELIVERIES}?q=ada`);
  await expect(page).toHaveURL(/\/login\?/);

  await signIn(page, { ...ADMIN, password: "not the password" });
  await expect(page.getByRole("alert")).toHaveText("The email or the password is wrong.");

  await signIn(page, ADMIN);
  await expect(page).toHaveURL(`${DELIVERIES}?q=ada`);
  await expect(search(page)).toHaveValue("ada");
  await expect(cards(page)).toHaveText([/sub_ada/]);
  expect(await page.evaluate(() => document.cookie)).toBe("");

  await button(page, "Sign out").click();
  await expect(heading(page, "Sign in")).toBeVisible();
  await open(page, DELIVERIES);
  await expect(page).toHaveURL(/\/login\?/);
});

test("a session that has ended leads to the login, and then onward", async ({ page, context, tolerate }) => {
  tolerate(/status of 401/);
  await signInDirectly(page, ADMIN);
  await open(page, "/superadmin/accounts");
  await context.clearCookies();

  await link(page, "Channels").click();
  await signIn(page, ADMIN);
  await expect(heading(page, "Channels")).toBeVisible();
});

for (const { who, user, pageStatus, functionStatus } of [
  { who: "a stranger", pageStatus: 303, functionStatus: 401 },
  { who: "a member", user: MEMBER, pageStatus: 403, functionStatus: 403 },
]) {
  test(`${who} gets nothing from the pages or their server functions`, async ({ page, paidup, mock }) => {
    const addresses = await furnish(paidup, mock);
    if (user) {
      paidup.addUser(user);
      await signInDirectly(page, user);
    }
    const refused = async (status, path, options) => {
      const reply = await page.request.fetch(path, { headers: { Origin: paidup.url }, maxRedirects: 0, ...options });
      expect(reply.status(), `${path} ${JSON.stringify(options)}`).toBe(status);
      expect(await reply.text()).not.toMatch(PRIVATE);
    };
    const form = { name: "Unwanted", scope: "admin" };
    const headers = { Origin: paidup.url, Accept: "application/json" };

    for (const address of addresses) {
      await refused(pageStatus, address);
      await refused(pageStatus, "/console/create_key", { method: "POST", form: { ...form, _page: address } });
    }
    // The API tests call every server function.
    await refused(functionStatus, "/console/deliveries?query=", { headers });
    await refused(functionStatus, "/console/create_key", { method: "POST", form, headers });
    await refused(functionStatus, "/api/admin/platform/paddle-webhooks/stream");
    await refused(functionStatus, "/api/admin/platform/paddle-webhooks/export.csv");
    expect(JSON.stringify(await paidup.admin("GET", "/keys"))).not.toContain("Unwanted");

    // The same call works for a superadmin, so it was the caller that was refused.
    await signInDirectly(page, ADMIN);
    expect(await (await page.request.get("/console/deliveries?query=", { headers })).text()).toMatch(PRIVATE);
  });
}

test("a member who signs in is told that the console is not for them", async ({ page, paidup, tolerate }) => {
  tolerate(/status of 403/);
  paidup.addUser(MEMBER);
  await paidup.deliver(subscription("ada"));
  await open(page, DELIVERIES);
  await signIn(page, MEMBER);

  await expect(heading(page, "Superadmins only")).toBeVisible();
  expect(await page.content()).not.toMatch(PRIVATE);
  await button(page, "Sign out").click();
  await expect(heading(page, "Sign in")).toBeVisible();
});
