import {
  ACCOUNTS,
  DELIVERIES,
  answer,
  button,
  cards,
  heading,
  headline,
  link,
  notice,
  open,
  panel,
  submit,
} from "./support/console.js";
import { customer, day, orphan, payment, refund, subscription } from "./support/events.js";
import { SECRET } from "./support/paidup.js";
import { expect, test } from "./support/test.js";

test("a wrong secret: the console says why, and rescues what was genuine", async ({ page, paidup, tolerate }) => {
  tolerate(/net::ERR_.*\/console\/arrivals/);
  await paidup.start({ PADDLE_WEBHOOK_SECRET: `${SECRET}_mistyped` });
  await paidup.deliverRejected(subscription("ada"), SECRET);
  await paidup.deliverRejected(subscription("mallory"), "a guess");
  await paidup.deliverRejected(subscription("bob"), SECRET);

  await open(page, DELIVERIES);
  const banner = page.locator(".banner");
  await expect(banner).toContainText("Deliveries are being rejected. The signature matches none of the configured");
  await expect(banner).toContainText("PADDLE_WEBHOOK_SECRET");

  await link(cards(page).first(), "subscription.created").click();
  await expect(panel(page, "Arrival")).toContainText("wrong_secret");
  await button(page, "Retry").click();
  await expect(page.getByRole("alert")).toContainText("matches none of the configured secrets");
  expect(await paidup.hasAccess("org_bob")).toBe(false);

  await paidup.start({ PADDLE_WEBHOOK_SECRET: SECRET });
  await link(page.getByRole("navigation", { name: "Console" }), "Deliveries").click();
  await expect(banner).toContainText("Rejected deliveries can be rescued.");
  await button(page, "Rescue 3 deliveries").click();

  await expect(notice(page)).toHaveText("2 processed, 0 already stored, 1 still failing.");
  await expect(cards(page).filter({ hasText: "Rescued" })).toHaveText([/sub_bob/, /sub_ada/]);
  await expect(page.getByText("Rejected deliveries can be rescued.")).toBeHidden();
  const access = await Promise.all(["org_ada", "org_bob", "org_mallory"].map((org) => paidup.hasAccess(org)));
  expect(access).toEqual([true, true, false]);
});

test("a payment with no owner: the console finds it, and support names the owner", async ({ page, paidup }) => {
  await paidup.deliver(orphan("bob"), payment("bob", { custom_data: null }), subscription("ada"));
  await open(page, DELIVERIES);
  await expect(page.getByText("1 signed event could not be processed")).toBeVisible();

  await link(page, "Review").click();
  await expect(cards(page)).toHaveText([/names no owner/]);
  await link(cards(page), "Account").click();
  await expect(page.getByText("A subscription to teams is paid for and has no owner")).toBeVisible();

  await submit(page, "Set owner", { "Org id": "org_bob" });
  expect(await paidup.hasAccess("org_bob")).toBe(false);
  await answer(page, "Make org_bob the owner?", "Set owner");
  await expect(notice(page)).toHaveText("Made org_bob the owner. org_bob has teams: the subscription is active.");
  await expect(link(panel(page, "Access now"), "org_bob")).toBeVisible();
  expect(await paidup.hasAccess("org_bob")).toBe(true);

  await link(page, "Deliveries").click();
  await expect(cards(page)).toHaveCount(3);
  await expect(page.getByText("could not be processed")).toBeHidden();
});

test("a refunded customer: from their email to the cause in three clicks", async ({ page, paidup }) => {
  await paidup.deliver(refund("ada"), payment("ada"), customer("ada"), subscription("ada"), subscription("bob"));
  await open(page, DELIVERIES);

  await page.getByRole("searchbox", { name: "Find an account" }).click();
  await page.keyboard.type(" Ada@Example.com\n");
  await expect(panel(page, "Access now")).toContainText("The payment was refunded in full.");
  await expect(panel(page, "Timeline, newest first").getByRole("listitem")).toHaveText([
    /refund, approved.*29\.00.*Access ended.*adjustment\.updated/,
    /29\.00.*transaction\.completed/,
    /Access started.*subscription\.created/,
    /customer\.created/,
  ]);
  await expect(link(page, "Customer in Paddle")).toHaveAttribute("href", /^https:\/\/vendors\.paddle\.com\/.*ctm_ada$/);

  await link(page, "adjustment.updated").click();
  await headline(cards(page)).click();
  await expect(panel(page, "Effect on access")).toContainText("teams: active → refunded");
  await expect(panel(page, "Payload")).toContainText('"action": "refund"');
});

test("an account can be seen as it was before the refund", async ({ page, paidup }) => {
  await paidup.deliver(subscription("ada"), payment("ada"), refund("ada"));
  await open(page, `${ACCOUNTS}?find=sub_ada`);
  await expect(heading(page, "sub_ada")).toBeVisible();

  await submit(page, "Show", { "As of (UTC)": day(-10).slice(0, 16) });
  await expect(panel(page, /^Access as of/)).toContainText("The subscription is active.");
  await link(page, "Back to now").click();
  await expect(panel(page, "Access now")).toContainText("The payment was refunded in full.");
});
