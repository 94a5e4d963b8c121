import { readFileSync } from "node:fs";
import { ACCOUNTS, ATTENTION, REPLAY, answer, button, entry, field, heading, link, notice, open, panel, row, submit } from "./support/console.js";
import { customer, day, orphan, subscription } from "./support/events.js";
import { ADMIN } from "./support/paidup.js";
import { PRICES, addPlans, buying, standings } from "./support/shop.js";
import { expect, test } from "./support/test.js";

const finder = (page) => page.getByRole("searchbox", { name: "Find an account" });
const search = (page) => page.getByRole("searchbox", { name: "Search accounts" });
const facet = (page, name) => page.getByRole("navigation", { name: "Filters" }).getByRole("link", { name });
const rows = (page) => page.locator(".standings tbody tr");
const summary = (page) => page.locator(".summary");

/** Pastes into the sidebar's search, and gives a count of the clicks from there on. */
async function paste(page, text) {
  await open(page, ACCOUNTS);
  await finder(page).fill(text);
  await finder(page).press("Enter");
  await page.evaluate(() => {
    window.clicks = 0;
    addEventListener("pointerdown", () => window.clicks++, true);
  });
  return () => page.evaluate(() => window.clicks);
}

async function clickAndType(page, target, text) {
  await target.click();
  await page.keyboard.type(text);
}

test.describe("from a pasted email to a mended account in three clicks", () => {
  test.beforeEach(async ({ paidup }) => {
    await addPlans(paidup);
    await paidup.deliver(subscription("other"));
    await standings(paidup, 1);
  });

  test("no owner", async ({ page, paidup }) => {
    await paidup.deliver(customer("ada"), orphan("ada"));
    const clicks = await paste(page, " Ada@Example.com ");
    await clickAndType(page, field(entry(page, "has no owner"), "Org id"), "org_ada");
    await button(page, "Set owner").click();
    await answer(page, "Make org_ada the owner?", "Set owner");
    await expect(page.getByText("Has access")).toBeVisible();
    expect([await paidup.hasAccess("org_ada"), await clicks()]).toEqual([true, 3]);
  });

  test("a missed event, of a buyer who is not known at all", async ({ page, paidup, paddle }) => {
    await paddle.dropWebhooks();
    await paddle.subscribe("ada", "Ada Lovelace");
    const clicks = await paste(page, "ada@example.com");
    await button(page, "Look them up in Paddle").click();
    await expect(summary(page)).toContainText("Ada Lovelace has Notes Team: the subscription is active.");
    expect([await paidup.hasAccess("org_ada"), await clicks()]).toEqual([true, 1]);
  });

  test("a missed event, of a buyer who resumed", async ({ page, paidup, paddle }) => {
    const ada = await paddle.subscribe("ada");
    await paddle.change(ada, "pause");
    await paddle.dropWebhooks();
    await paddle.change(ada, "resume");
    const clicks = await paste(page, "ada@example.com");
    await expect(summary(page)).toContainText("has only Notes Free: the subscription is paused.");
    await button(page, "Refresh from Paddle").click();
    await expect(notice(page)).toHaveText("Recovered 2 records from Paddle. ada@example.com has Notes Team: the subscription is active.");
    expect([await paidup.hasAccess("org_ada"), await clicks()]).toEqual([true, 1]);
  });

  test("a goodwill grant, of the plan and seats that they had", async ({ page, paidup }) => {
    await paidup.deliver(customer("ada"), subscription("ada", { status: "canceled" }));
    const clicks = await paste(page, "ada@example.com");
    await clickAndType(page, field(page, "Reason"), "Our outage");
    await button(page, "Give access").click();
    await answer(page, "It gives org_ada Notes Team until", "Give access");
    await expect(summary(page)).toContainText("has Notes Team: access was given by hand.");
    await expect(summary(page).getByRole("definition")).toHaveText(["Unlimited", "5"]);
    expect([await paidup.hasAccess("org_ada"), await clicks()]).toEqual([true, 3]);
  });
});

test("someone whom Paddle doesn't know either can be given access, or replayed", async ({ page, paidup, paddle }) => {
  await addPlans(paidup);
  await paddle.subscribe("ada");
  await paste(page, "eve@example.com");
  await button(page, "Look them up in Paddle").click();
  await expect(page.getByRole("alert")).toContainText("Paddle has nothing for eve@example.com.");
  await expect(link(page, "Replay a subscription")).toHaveAttribute("href", `${REPLAY}?email=eve%40example.com`);

  await link(page, "Give access by hand").click();
  await field(page, "A date").check();
  await submit(page, "Give access", { "Last day (UTC)": day(-3).slice(0, 10), Reason: "A bank transfer" });
  await expect(page.getByRole("alert")).toContainText("a last day that has not passed");
  await submit(page, "Give access", { "Last day (UTC)": "2999-01-31" });
  await answer(page, "It gives eve@example.com Notes Pro through 2999-01-31.", "Give access");
  await expect(notice(page)).toHaveText("Saved the grant. eve@example.com has Notes Pro: access was given by hand.");
  await expect(summary(page)).toContainText("2999-01-31");
  expect((await paidup.admin("GET", "/grants?email=eve@example.com")).grants[0].ends_at).toMatch(/^2999-02-01T00:00:00/);
});

for (const javaScriptEnabled of [true, false]) {
  test.describe(javaScriptEnabled ? "with WASM" : "without WASM", () => {
    test.use({ javaScriptEnabled });
    const visit = (page, address) => (javaScriptEnabled ? open(page, address) : page.goto(address));

    test("a grant is given, extended and revoked, and the timeline says by whom and why", async ({ page, paidup }) => {
      await addPlans(paidup);
      await visit(page, `${ACCOUNTS}?org_id=org_ada`);
      await expect(summary(page)).toContainText("org_ada has only Notes Free: no payment or grant is known.");
      const daysLeft = async () => {
        const [grant] = (await paidup.admin("GET", "/grants?org_id=org_ada")).grants;
        return Math.round((Date.parse(grant.ends_at) - Date.now()) / 86_400_000);
      };

      await submit(page, "Give access", { Reason: "  " });
      await expect(page.getByRole("alert")).toContainText("Reason must not be empty");
      await submit(page, "Give access", { Reason: "Sorry <b>for</b> the outage" });
      await answer(page, "It gives org_ada Notes Pro until", "Give access");
      await expect(notice(page)).toContainText("Saved the grant. org_ada has Notes Pro");
      await expect(summary(page).getByRole("listitem")).toHaveText([/api\s+is on/, /export\s+is on/, /sso\s+is off/]);
      expect(await daysLeft()).toBe(14);

      const grant = entry(page, "Granted");
      await grant.getByText("Extend", { exact: true }).click();
      await field(grant, "7 days").check();
      await submit(grant, "Extend the grant", { Reason: "Still testing" });
      await expect(page.getByRole("dialog")).toBeVisible();
      expect(await daysLeft()).toBe(14);
      await answer(page, "Extend the grant?", "Extend the grant");
      await expect(notice(page)).toContainText("Saved the grant. org_ada has Notes Pro");
      expect(await daysLeft()).toBe(21);

      await button(grant, "Revoke").click();
      await answer(page, "Revoke the grant of Notes Pro to org_ada?", "Revoke");
      await expect(panel(page, "Timeline, newest first").getByRole("listitem")).toHaveText([
        new RegExp(`${ADMIN.email} revoked.*Grant ended`),
        new RegExp(`${ADMIN.email} changed.*Still testing`),
        new RegExp(`${ADMIN.email} granted.*Sorry <b>for</b> the outage.*Grant started`),
      ]);
      expect(await paidup.hasAccess("org_ada")).toBe(false);
    });

    test("a grant adds to paid seats only when it is asked to", async ({ page, paidup }) => {
      await addPlans(paidup);
      for (const [buyer, choice, seats] of [["ada", null, 5], ["bob", "Add them up", 10]]) {
        await paidup.deliver(subscription(buyer));
        await visit(page, `${ACCOUNTS}?org_id=org_${buyer}`);
        if (choice) await field(page, choice).check();
        await submit(page, "Give access", { Reason: "Our outage" });
        await answer(page, `It gives org_${buyer} Notes Team`, "Give access");
        await expect(notice(page)).toContainText("has Notes Team");
        expect((await paidup.access(`org_${buyer}`)).apps.teams.limits.seats).toBe(seats);
      }
    });

    test("an address that repeats a filter shows both, and each can be taken off", async ({ page, paidup }) => {
      await addPlans(paidup);
      await paidup.deliver(subscription("ada"), subscription("bob", { status: "paused" }), subscription("cy", { status: "canceled" }));
      await standings(paidup, 3);
      await visit(page, `${ACCOUNTS}?reason=paused&reason=canceled`);
      await expect(row(page, "org_")).toHaveText([/org_bob/, /org_cy/]);
      await page.getByRole("navigation", { name: "Filters" }).getByRole("link", { name: /^Paused/ }).click();
      await expect(row(page, "org_")).toHaveText([/org_cy/]);
    });

    test("the list is searched by part, narrowed by its counts, paged and exported", async ({ page, paidup }) => {
      await addPlans(paidup);
      await paidup.deliver(customer("ada", { name: "Ada Lovelace" }), subscription("ada", buying(PRICES.pro)));
      await paidup.deliver(subscription("bob"), subscription("cy"), subscription("di", { status: "canceled" }));
      await standings(paidup, 4);
      await visit(page, `${ACCOUNTS}?limit=3`);
      await expect(rows(page)).toHaveText([/Ada Lovelace.*ada@example.com.*Notes Pro.*Active/, /org_bob/, /org_cy/]);
      await link(page, "Next").click();
      await expect(rows(page)).toHaveText([/org_di.*Notes Free.*Canceled/]);

      await facet(page, "Team 2").click();
      await expect(page).toHaveURL(`${ACCOUNTS}?plan=team&limit=3`);
      await expect(rows(page)).toHaveText([/org_bob/, /org_cy/]);
      await search(page).pressSequentially("RG_C");
      if (!javaScriptEnabled) await button(page, "Apply").click();
      await expect(rows(page)).toHaveText([/org_cy/]);
      const [download] = await Promise.all([page.waitForEvent("download"), link(page, "Export CSV").click()]);
      expect(readFileSync(await download.path(), "utf8")).toMatch(/^org_id,.*\r\norg_cy,.*\r\n$/);

      await link(page, "Clear").click();
      await expect(search(page)).toHaveValue("");
      await facet(page, "Canceled 1").click();
      await expect(heading(page, "1 account")).toBeVisible();
      await facet(page, "Canceled 1").click();
      await expect(heading(page, "4 accounts")).toBeVisible();

      await finder(page).fill("lovel");
      await finder(page).press("Enter");
      await expect(search(page)).toHaveValue("lovel");
      await link(row(page, "org_ada"), "Ada Lovelace").click();
      await expect(panel(page, "Access now")).toContainText("1 × Pro, 9.00 USD a month");
      await page.goBack();
      await expect(rows(page)).toHaveCount(1);
    });
  });
}

test("a grant that someone else changed meanwhile is not overwritten", async ({ page, paidup }) => {
  await addPlans(paidup);
  const grant = { org_id: "org_ada", app_key: "teams", plan: "pro", reason: "A trial" };
  await paidup.admin("PUT", "/grants/trial", { ...grant, ends_at: day(3) });
  await standings(paidup, 1);
  await open(page, ACCOUNTS);
  await facet(page, "Ends within a week").click();
  await expect(field(page, "Ends before")).not.toHaveValue("");
  await link(rows(page), "org_ada").click();
  await page.getByText("Extend", { exact: true }).click();

  await paidup.admin("PUT", "/grants/trial", { ...grant, ends_at: day(300) });
  await submit(entry(page, "Granted"), "Extend the grant", { Reason: "A little longer" });
  await expect(page.getByRole("alert")).toContainText("has changed this grant meanwhile");
  expect((await paidup.admin("GET", "/grants?org_id=org_ada")).grants[0].ends_at).toBe(day(300));
});

for (const [address, endpoint, other] of [[ACCOUNTS, "standings", ATTENTION], [ATTENTION, "attention", ACCOUNTS]]) {
  test(`${address} says when the standings are behind`, async ({ page }) => {
    const warning = page.getByText("Changes have been waiting to be worked out since 2026-03-08");
    await open(page, address);
    await expect(warning).toBeHidden();
    await page.route(`**/console/${endpoint}?*`, async (route) => {
      await route.fulfill({ json: { ...(await (await route.fetch()).json()), behind_since: "2026-03-08T10:00:00Z" } });
    });
    await open(page, other);
    await page.locator(`nav a[href="${address}"]`).first().click();
    await expect(warning).toBeVisible();
    await expect(page.getByText("Everyone who pays has access")).toBeHidden();
  });
}

test("the list shows a projection's progress, and updates itself until it ends", async ({ page, paidup }) => {
  await paidup.deliver(subscription("ada"));
  await standings(paidup, 1);
  // A real projection of a few accounts is over before a page could show it.
  let percent_projected = 40;
  await page.route("**/console/standings*", async (route) => {
    await route.fulfill({ json: { ...(await (await route.fetch()).json()), percent_projected } });
  });
  await open(page, `${ACCOUNTS}?q=ada`);
  await link(page, "Clear").click();
  await expect(page.getByRole("progressbar", { name: /40%/ })).toBeVisible();
  await paidup.deliver(subscription("bob"));
  await expect(rows(page)).toHaveCount(2);
  percent_projected = null;
  await expect(page.getByRole("progressbar")).toBeHidden();
});
