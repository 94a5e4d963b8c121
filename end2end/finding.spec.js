import { ACCOUNTS, DELIVERIES, cards, link, open, search, submit } from "./support/console.js";
import { account, change, later, reply, summary, visitor } from "./support/dialogs.js";
import { customer, orphan, payment, subscription } from "./support/events.js";
import { addPlans, standings } from "./support/shop.js";
import { expect, test } from "./support/test.js";

const main = (page) => page.getByRole("main");

async function enter(page, box, text) {
  await page.getByRole("searchbox", { name: box }).fill(text);
  await page.keyboard.press("Enter");
}

test.beforeEach(async ({ paidup }) => {
  await addPlans(paidup);
  const renamed = later(customer("zoe", { name: "Zoë Müller-Sørensen", email: "zoe@new.example" }), -10);
  await paidup.deliver(customer("zoe", { name: "Zoë Byron", email: "byron@old.example" }), renamed, subscription("zoe"));
  const declined = { ...payment("bob", { status: "ready", subscription_id: null }), event_type: "transaction.payment_failed" };
  await paidup.deliver(customer("bob", { name: "Bob Núñez" }), declined, customer("cy"), subscription("cy"));
  await standings(paidup, 1, "q=zoe");
});

for (const javaScriptEnabled of [true, false]) {
  test.describe(javaScriptEnabled ? "with WASM" : "without WASM", () => {
    test.use({ javaScriptEnabled });
    const visit = visitor(javaScriptEnabled);

    test("a former email leads to the payer, however it is pasted", async ({ page }) => {
      for (const text of ["byron@old.example", '"Byron, Zoë" <Byron@old.example>', "Zoë <zoe@new.example>;"]) {
        await visit(page, DELIVERIES);
        await enter(page, "Find an account", text);
        await expect(summary(page), text).toContainText("Zoë Müller-Sørensen has Notes Team");
      }
      await visit(page, `${ACCOUNTS}?email=byron@old.example`);
      await expect(main(page), "the former email's own page").toContainText(/zoe@new.example|Zoë Müller/);
    });
  });
}

test("the list finds words in any order, without their accents, and former names", async ({ page }) => {
  for (const text of ["sorensen zoe", "MULLER, Zoë", "Zoe Muller <private@example.org>", "byron zoe", "byron@old.example"]) {
    await open(page, ACCOUNTS);
    await page.getByRole("searchbox", { name: "Search accounts" }).fill(text);
    await expect(link(page, "cy@example.com"), text).toBeHidden();
    await expect(link(page, "Zoë Müller-Sørensen"), text).toBeVisible();
  }
  await link(page, "Zoë Müller-Sørensen").click();
  await expect(summary(page)).toContainText("has Notes Team");
});

test("someone whose only payment was declined is found, and it says so", async ({ page }) => {
  await open(page, ACCOUNTS);
  await enter(page, "Search accounts", "nunez");
  await expect(main(page)).toContainText("Their payment was declined.");
  await link(page, "Bob Núñez").click();
  await expect(summary(page)).toContainText("declined");
  for (const text of ["bob@example.com", "org_bob", "txn_bob"]) {
    await open(page, DELIVERIES);
    await enter(page, "Find an account", text);
    await expect(summary(page), text).toContainText("a payment was declined");
  }
});

test("deliveries are found by a linked org, an email and their own id", async ({ page, paidup }) => {
  await paidup.deliver(orphan("di"));
  await paidup.admin("PUT", "/links/sub_di", { org_id: "acme" });
  const { logs } = await paidup.admin("GET", "/paddle-webhooks?q=sub_cy");
  await open(page, DELIVERIES);
  const zoe = [/sub_zoe/, /ctm_zoe/, /ctm_zoe/];
  for (const [text, found] of [
    ["Zoe@new.example", zoe],
    ["acme", [/sub_di/]],
    ["byron@old.example", zoe],
    [` ${logs[0].id} `, [/sub_cy/]],
    ["Zoë Müller <zoe@new.example>", zoe],
  ]) {
    await search(page).fill(text);
    await expect(cards(page), text).toHaveText(found);
  }
});

test("a grant to a mistyped org says at each step that it is unknown", async ({ page, paidup }) => {
  await open(page, DELIVERIES);
  await enter(page, "Find an account", "org_zoee");
  await link(page, "Give access to the unknown org “org_zoee”").click();
  await expect(main(page)).toContainText("Paidup has never seen this org.");
  await submit(page, "Give access", { Reason: "A friend" });
  await reply(page, "Cancel", "Paidup has never seen this org. Check its spelling.");
  expect(await paidup.hasAccess("org_zoee")).toBe(false);

  await paidup.admin("PUT", "/orgs/org_listed", { admin_emails: [] });
  for (const buyer of ["listed", "bob"]) {
    await open(page, account(buyer));
    await submit(page, "Give access", { Reason: "A friend" });
    await expect(change(page, `org_${buyer}`)).toContainText("Notes Pro");
    await expect(page.getByText("never seen"), buyer).toHaveCount(0);
  }
});
