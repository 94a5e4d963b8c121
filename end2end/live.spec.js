import { DELIVERIES, button, cards, open } from "./support/console.js";
import { product, subscription } from "./support/events.js";
import { expect, test } from "./support/test.js";

const connection = (page) => page.getByRole("status");

/** Opens the list with a clock that the test can move, to show that a page stays still without waiting on it. */
async function watch(page, address = DELIVERIES) {
  await page.clock.install();
  await open(page, address);
  await expect(connection(page)).toHaveText("Live");
}

async function expectWaiting(page, count) {
  await expect(button(page, `Show ${count} new`)).toBeVisible();
  await page.clock.runFor(5000);
  await expect(button(page, `Show ${count} new`)).toBeVisible();
}

test("deliveries that match appear as they arrive, unless paused", async ({ page, paidup }) => {
  await paidup.deliver(subscription("ada"));
  await watch(page, `${DELIVERIES}?handler=app_entitlement`);
  await paidup.deliver(subscription("bob"));
  await expect(cards(page)).toHaveText([/sub_bob/, /sub_ada/]);

  await button(page, "Pause").click();
  await expect(connection(page)).toHaveText("Paused");
  await paidup.deliver(product("hat"), subscription("cy"));
  await expectWaiting(page, 1);
  await expect(cards(page)).toHaveCount(2);

  await button(page, "Resume").click();
  await expect(cards(page)).toHaveText([/sub_cy/, /sub_bob/, /sub_ada/]);
});

test("an arrival moves nothing that is being read", async ({ page, paidup }) => {
  await paidup.deliver(...Array.from({ length: 20 }, (_, number) => product(`no${number}`)));
  await watch(page);
  const newest = cards(page).filter({ hasText: "pro_no19" });

  await test.step("under the pointer", async () => {
    await newest.hover();
    const before = await newest.boundingBox();
    await paidup.deliver(subscription("ada"));
    await expectWaiting(page, 1);
    expect(await newest.boundingBox()).toEqual(before);
  });

  await test.step("further down the page", async () => {
    await page.evaluate(() => scrollTo({ top: 500, behavior: "instant" }));
    await page.mouse.move(0, 0);
    const before = await newest.boundingBox();
    await paidup.deliver(subscription("bob"));
    await expectWaiting(page, 2);
    expect(await newest.boundingBox()).toEqual(before);
  });

  await button(page, "Show 2 new").click();
  await expect(cards(page).first()).toContainText("sub_bob");
  await expect(cards(page).first()).toBeInViewport();
});

test("the tail reconnects after a restart, and misses nothing", async ({ page, paidup, tolerate }) => {
  tolerate(/net::ERR_.*\/console\/arrivals/);
  await paidup.deliver(subscription("ada"));
  await watch(page);

  await paidup.stop();
  await expect(connection(page)).toHaveText("Connecting");
  await paidup.start();
  await paidup.deliver(subscription("bob"));

  await expect(connection(page)).toHaveText("Live");
  await expect(cards(page)).toHaveText([/sub_bob/, /sub_ada/]);
});
