import { DELIVERIES, button, cards, field, heading, headline, link, open, search, tile } from "./support/console.js";
import { customer, deliverEveryOutcome, payment, product, refund, subscription } from "./support/events.js";
import { expect, test } from "./support/test.js";

test("a card leads with what happened, to whom, and what it did to access", async ({ page, paidup }) => {
  await paidup.admin("PUT", "/apps/teams", { name: "Teams", price_ids: ["pri_teams"] });
  await paidup.deliver(customer("ada"), subscription("ada"), payment("ada"), refund("ada"), subscription("bob"));
  await open(page, DELIVERIES);

  await expect(cards(page)).toHaveText([
    /^Subscription to Teams started\s*org_bob\s*Access started.*subscription\.created/,
    /^Refund of \$29\.00 for Teams\s*ada@example\.com\s*Access ended/,
    /^Payment of \$29\.00 for Teams\s*ada@example\.com\s*just now/,
    /^Subscription to Teams started\s*ada@example\.com\s*Access started/,
    /^New customer\s*ada@example\.com/,
  ]);
  for (const copied of ["ada@example.com", "evt_txn_ada", "org_ada", "teams", "ctm_ada", "sub_ada", "txn_ada"]) {
    await expect(button(cards(page).nth(2), copied)).toBeVisible();
  }
});

test.describe("in another time zone", () => {
  test.use({ timezoneId: "Asia/Kolkata" });

  test("a time is the viewer's own and says how long ago, with UTC at hand", async ({ page, paidup }) => {
    await paidup.deliver(subscription("ada"));
    const { received_at } = (await paidup.admin("GET", "/paddle-webhooks")).logs[0];
    const there = new Date(received_at).toLocaleTimeString("en-GB", { timeZone: "Asia/Kolkata" });
    await page.clock.install();
    await open(page, DELIVERIES);

    const time = cards(page).locator("time");
    await expect(time).toContainText(`${there} UTC+5:30`);
    await expect(time).toHaveAttribute("title", `${received_at.slice(0, 10)} ${received_at.slice(11, 19)} UTC`);
    await page.clock.fastForward("05:30");
    await expect(cards(page)).toContainText("5 minutes ago");
  });
});

test("the last hour, day, week and month are one click each, and keep the other filters", async ({ page, paidup }) => {
  await paidup.deliver(subscription("ada"), subscription("bob"));
  await open(page, `${DELIVERIES}?q=ada&to=2020-01-01`);

  for (const [name, hours] of Object.entries({ hour: 1, day: 24, week: 168, month: 720 })) {
    await link(page, `Last ${name}`).click();
    await expect(link(page, `Last ${name}`)).toHaveAttribute("aria-current", "true");
    await expect(cards(page)).toHaveText([/sub_ada/]);
    const from = Date.parse(new URL(page.url()).searchParams.get("from"));
    expect((Date.now() - from) / 3_600_000).toBeCloseTo(hours, 0);
  }
  await link(page, "All time").click();
  await expect(page).toHaveURL(`${DELIVERIES}?q=ada`);
});

test("a phone's first screen has a delivery and the filters", async ({ page, paidup }) => {
  await deliverEveryOutcome(paidup);
  await page.setViewportSize({ width: 360, height: 740 });
  await open(page, DELIVERIES);
  for (const part of [search(page), link(page, "Last day"), headline(cards(page).first())]) {
    await expect(part).toBeInViewport({ ratio: 1 });
  }

  await field(page, "More").check();
  await field(page, "Handler").selectOption("billing");
  await expect(cards(page)).toHaveText([/ctm_ada/]);
  await page.reload();
  await expect(field(page, "Handler")).toBeVisible();
});

test("an API key of the other environment is pointed out", async ({ page, paidup, mock }) => {
  await paidup.start({ ...mock.settings, PAIDUP_ENV: "sandbox" });
  await open(page, DELIVERIES);
  const { warnings } = await paidup.admin("GET", "/status");
  expect(warnings).toHaveLength(1);
  await expect(page.locator(".banner")).toHaveText(warnings);
});

test("each tile counts, and filters", async ({ page, paidup }) => {
  await deliverEveryOutcome(paidup);
  await open(page, DELIVERIES);

  for (const [name, count, query, newest] of [
    ["Valid", 5, "signatureStatus=valid", "sub_bob"],
    ["Rejected: invalid", 1, "signatureStatus=invalid", "Ids unverified"],
    ["Rejected: missing", 1, "signatureStatus=missing", "Missing signature"],
    ["Errors", 3, "errors=true", "names no owner"],
  ]) {
    await tile(page, new RegExp(`^${name} ${count}$`)).click();
    await expect(page).toHaveURL(`${DELIVERIES}?${query}`);
    await expect(cards(page)).toHaveCount(count);
    await expect(cards(page).first()).toContainText(newest);

    await tile(page, "Total").click();
    await expect(cards(page)).toHaveCount(7);
  }
});

test("filters combine, live in the address, and follow Back", async ({ page, paidup }) => {
  await deliverEveryOutcome(paidup);
  await open(page, DELIVERIES);

  await field(page, "Signature").selectOption("valid");
  await expect(cards(page)).toHaveCount(5);
  await field(page, "Handler").selectOption("app_entitlement");
  await expect(cards(page)).toHaveCount(3);
  await field(page, "Event type").selectOption("subscription.created");
  await expect(cards(page)).toHaveText([/sub_bob/, /sub_ada/]);
  await field(page, "Errors only").check();
  await expect(cards(page)).toHaveText([/sub_bob/]);
  const narrowest = page.url();

  await page.goBack();
  await expect(cards(page)).toHaveCount(2);
  await expect(field(page, "Errors only")).not.toBeChecked();
  await page.goBack();
  await expect(cards(page)).toHaveCount(3);
  await expect(field(page, "Event type")).toHaveValue("");

  await open(page, narrowest);
  await expect(cards(page)).toHaveText([/sub_bob/]);
  await expect(field(page, "Handler")).toHaveValue("app_entitlement");
  await link(page, "Clear").click();
  await expect(cards(page)).toHaveCount(7);
  await expect(field(page, "Handler")).toHaveValue("");
});

test("search follows the typing, with no reload", async ({ page, paidup }) => {
  await paidup.deliver(subscription("ada"), subscription("adam"), subscription("bob"));
  await open(page, DELIVERIES);
  await page.evaluate(() => (window.sameDocument = true));

  await search(page).pressSequentially("ADA");
  await expect(cards(page)).toHaveText([/sub_adam/, /sub_ada/]);
  await page.keyboard.type("m");
  await expect(cards(page)).toHaveText([/sub_adam/]);
  await expect(page).toHaveURL(`${DELIVERIES}?q=ADAm`);
  await page.keyboard.type("%");
  await expect(page.getByText("No deliveries match")).toBeVisible();

  await page.goBack();
  await expect(cards(page)).toHaveCount(3);
  await expect(search(page)).toHaveValue("");
  expect(await page.evaluate(() => window.sameDocument)).toBe(true);
});

test("a slow reply never overwrites a newer one", async ({ page, paidup }) => {
  await paidup.deliver(subscription("ada"), subscription("bob"));
  await open(page, DELIVERIES);
  let hold;
  const slow = new Promise((resolve) => (hold = resolve));
  await page.route(/\/console\/deliveries/, (route) =>
    decodeURIComponent(route.request().url()).includes("q=ada") ? hold(route) : route.continue(),
  );

  await search(page).fill("ada");
  const held = await slow;
  await expect(page.getByRole("main")).toHaveAttribute("aria-busy", "true");
  await search(page).fill("bob");
  await expect(cards(page)).toHaveText([/sub_bob/]);

  await held.continue();
  await (await held.request().response()).finished();
  // A round trip that starts after the late reply has come ends after the page has dealt with it.
  await page.evaluate(() => fetch("/healthz").then(() => new Promise(requestAnimationFrame)));
  await expect(cards(page)).toHaveText([/sub_bob/]);
  await expect(search(page)).toHaveValue("bob");
  await expect(page).toHaveURL(`${DELIVERIES}?q=bob`);
});

test("pages lead to older deliveries, and Back returns from one", async ({ page, paidup }) => {
  await paidup.deliver(...["a", "b", "c", "d", "e"].map(product));
  await open(page, `${DELIVERIES}?limit=2`);
  await expect(cards(page)).toHaveText([/pro_e/, /pro_d/]);

  await link(page, "Older").click();
  await expect(cards(page)).toHaveText([/pro_c/, /pro_b/]);
  await link(page, "Older").click();
  await expect(cards(page)).toHaveText([/pro_a/]);
  await expect(page.getByRole("navigation", { name: "Pages" })).toContainText("Page 3 of 3");

  await link(page, "product.created").click();
  await expect(heading(page, "product.created")).toBeVisible();
  await page.goBack();
  await expect(cards(page)).toHaveText([/pro_a/]);
  await page.goBack();
  await expect(cards(page)).toHaveText([/pro_c/, /pro_b/]);

  await search(page).fill("pro_e");
  await expect(cards(page)).toHaveText([/pro_e/]);
  await expect(page).not.toHaveURL(/page=/);
});

test("Back returns to the same place in the list", async ({ page, paidup }) => {
  await paidup.deliver(...Array.from({ length: 30 }, (_, number) => product(`no${number}`)));
  await open(page, DELIVERIES);
  const oldest = link(cards(page).last(), "product.created");
  const scrolled = () => page.evaluate(() => scrollY);
  await oldest.scrollIntoViewIfNeeded();
  const before = await scrolled();
  expect(before).toBeGreaterThan(0);

  await oldest.click();
  await expect(heading(page, "product.created")).toBeInViewport();
  await page.goBack();
  await expect(oldest).toBeInViewport();
  await expect.poll(scrolled).toBe(before);
});

test("a link followed after Back and Forward shows in the address bar", async ({ page }) => {
  await open(page, DELIVERIES);
  await link(page, "Recovery").click();
  await link(page, "Channels").click();
  await expect(heading(page, "Channels")).toBeVisible();
  await page.goBack();
  await page.goForward();
  await expect(heading(page, "Channels")).toBeVisible();

  await link(page, "Recovery").click();
  await expect(page).toHaveURL(/\/recovery$/);
});

test("one click copies an id, or a payload", async ({ page, context, paidup }) => {
  const event = subscription("ada");
  await paidup.deliver(event);
  await context.grantPermissions(["clipboard-read", "clipboard-write"]);
  const clipboard = () => page.evaluate(() => navigator.clipboard.readText());
  await open(page, DELIVERIES);

  await button(page, "ctm_ada").click();
  await expect.poll(clipboard).toBe("ctm_ada");

  await headline(cards(page)).click();
  await button(page, "Copy payload").click();
  await expect.poll(clipboard).toContain(event.event_id);
  expect(JSON.parse(await clipboard())).toEqual(event);
});

test("a server that is down is reported, and the list stays", async ({ page, paidup, tolerate }) => {
  tolerate(/net::ERR_/);
  await paidup.deliver(subscription("ada"));
  await open(page, DELIVERIES);
  await paidup.stop();

  await search(page).fill("bob");
  await expect(page.getByRole("alert")).toContainText("Paidup can't be reached");
  await expect(cards(page)).toHaveText([/sub_ada/]);
});
