import { text } from "node:stream/consumers";
import { DELIVERIES, answer, button, cards, field, link, notice, open, tile } from "./support/console.js";
import { deliverEveryOutcome, subscription } from "./support/events.js";
import { SECRET } from "./support/paidup.js";
import { expect, test } from "./support/test.js";

test("a click on the chart narrows the time to that bar", async ({ page, paidup }) => {
  await paidup.deliver(subscription("ada"));
  await open(page, DELIVERIES);
  await page.getByRole("figure").getByRole("link", { name: "1 accepted, 0 failed, 0 rejected" }).click();

  await expect(page).toHaveURL(/from=.+&to=/);
  await expect(field(page, "From (UTC)")).not.toHaveValue("");
  await expect(cards(page)).toHaveText([/sub_ada/]);
  const query = new URL(page.url()).searchParams;
  const received = Date.parse((await paidup.admin("GET", "/paddle-webhooks")).logs[0].received_at);
  expect(Date.parse(query.get("from"))).toBeLessThanOrEqual(received);
  expect(Date.parse(query.get("to"))).toBeGreaterThan(received);

  await field(page, "From (UTC)").fill("2020-01-01T00:00");
  await field(page, "To (UTC)").fill("2020-01-02T00:00");
  await expect(page.getByText("No deliveries match")).toBeVisible();
});

test("the chart's bars are one tab stop, and the arrow keys move among them", async ({ page, paidup }) => {
  await paidup.deliver(subscription("ada"));
  const first = Date.now();
  await expect.poll(() => Date.now() - first).toBeGreaterThan(2000);
  await paidup.deliver(subscription("bob"));
  const around = { from: new Date(first - 20_000).toISOString(), to: new Date(first + 30_000).toISOString() };
  await open(page, `${DELIVERIES}?${new URLSearchParams(around)}`);
  const bars = page.getByRole("figure").getByRole("link");

  await tile(page, "Errors").focus();
  await page.keyboard.press("Tab");
  await expect(bars.last()).toBeFocused();
  await page.keyboard.press("ArrowLeft");
  await expect(bars.first()).toBeFocused();
  await page.keyboard.press("Enter");
  await expect(cards(page)).toHaveText([/sub_ada/]);
});

test("a bulk retry counts first, and takes only what matches", async ({ page, paidup }) => {
  for (const buyer of ["ada", "adam", "bob"]) await paidup.deliverRejected(subscription(buyer), "the-next-secret");
  await paidup.start({ PADDLE_WEBHOOK_SECRET: `${SECRET},the-next-secret` });
  const access = () => Promise.all(["org_ada", "org_adam", "org_bob"].map((org) => paidup.hasAccess(org)));
  await open(page, `${DELIVERIES}?q=ada`);

  await button(page, "Retry matching").click();
  await answer(page, "Retry 2 deliveries?", "Cancel");
  expect(await access()).toEqual([false, false, false]);

  await button(page, "Retry matching").click();
  await answer(page, "Retry 2 deliveries?", "Retry");
  await expect(notice(page)).toHaveText("2 processed, 0 already stored, 0 still failing.");
  expect(await access()).toEqual([true, true, false]);
});

test("the export holds what matches, from every page", async ({ page, paidup }) => {
  await deliverEveryOutcome(paidup);
  await open(page, `${DELIVERIES}?q=ada&limit=1`);

  const [download] = await Promise.all([page.waitForEvent("download"), link(page, "Export CSV").click()]);
  expect(download.suggestedFilename()).toMatch(/\.csv$/);
  const lines = (await text(await download.createReadStream())).trim().split("\n");
  const ids = ["event_id", "evt_txn_ada", "evt_sub_ada", "evt_ctm_ada"];
  expect(lines).toEqual(ids.map((id) => expect.stringContaining(id)));
});
