import { ACCOUNTS, SETTINGS, button, choose, entry, field, heading, notice, open, panel, row, submit } from "./support/console.js";
import { ADA, REPLAY, account, change, dialog, expectTexts, grant, purchase, reply, summary, told, unfold, visitor } from "./support/dialogs.js";
import { customer, day, subscription } from "./support/events.js";
import { PRICES, addPlans, buying } from "./support/shop.js";
import { expect, test } from "./support/test.js";

const edit = (plan) => `${SETTINGS}/plans?app=teams&edit=${plan}`;
const saved = (page) => expect(heading(page, "Add a plan")).toBeVisible();

test.beforeEach(async ({ paidup }) => {
  await addPlans(paidup);
  await paidup.deliver(ADA);
});

for (const javaScriptEnabled of [true, false]) {
  test.describe(javaScriptEnabled ? "with WASM" : "without WASM", () => {
    test.use({ javaScriptEnabled });
    const visit = visitor(javaScriptEnabled);

    test("erasing one of two payers names them, and what goes", async ({ page, paidup }) => {
      const colleague = subscription("bob", { custom_data: { org_id: "org_ada" } });
      await paidup.deliver(subscription("ada"), customer("bob", { name: "Bob Babbage" }), colleague);
      await grant(paidup, "own", { email: "ada@example.com" });
      await visit(page, account("ada"));
      const people = panel(page, "Personal data").getByRole("listitem");
      const erase = button(people.filter({ hasText: "Ada Lovelace" }), "Erase");
      const status = async () => (await paidup.admin("GET", "/grants/own")).status;

      await erase.click();
      await expect(change(page, "ada@example.com")).toContainText(/After\s*Notes Free\s*Loss/);
      await expect(dialog(page)).not.toContainText(/ctm_|Bob/);
      await reply(page, "Cancel", "Erase Ada Lovelace (ada@example.com)?", "name, email, address", "not even a grant");
      expect(await status()).toBe("granted");

      await erase.click();
      await reply(page, "Erase");
      await expect(notice(page)).toContainText("Erased personal data");
      await expect(page.getByRole("main")).not.toContainText(/Lovelace|ada@example/);
      await expect(people.filter({ hasText: "Bob Babbage" })).toBeVisible();
      expect([await status(), await paidup.hasAccess("org_ada")]).toEqual(["revoked", true]);
      const byEmail = await page.request.get("/api/access?email=ada@example.com");
      expect((await byEmail.json()).data.active).toBe(false);
    });

    test("a replay warns of what it moves and changes, and gives a plan", async ({ page, paidup }) => {
      await paidup.deliver(subscription("ada"));
      await visit(page, REPLAY);
      await field(page, "App and plan").selectOption("Notes Pro");
      await submit(page, "Preview the event", {
        "Account email": "eve@example.com",
        "Org id": "org_eve",
        "Subscription id": "sub_ada",
        "Customer id": "ctm_ada",
        "Period end (UTC)": day(30).slice(0, 16),
      });
      await expect(change(page, "org_ada")).toContainText(/Ada Lovelace.*Before\s*Notes Team.*After\s*Notes Free\s*Loss/);
      await expect(change(page, "org_eve")).toContainText(/After\s*Notes Pro \(trialing\)/);
      await reply(page, "Cancel", "belongs to org_ada, and would move to org_eve", "is active, and would become trialing");
      expect((await told(paidup, "ada")).plan).toBe("team");

      await button(page, "Preview the event").click();
      await reply(page, "Send the event");
      await expect(notice(page)).toContainText("has Notes Pro");
      expect([(await told(paidup, "ada")).plan, (await told(paidup, "eve")).plan]).toEqual(["free", "pro"]);
    });

    test("an extension that would shorten a grant says so", async ({ page, paidup }) => {
      await grant(paidup, "friend", { org_id: "org_ada", ends_at: "2999-04-01T00:00:00Z" });
      const end = async () => (await paidup.admin("GET", "/grants/friend")).ends_at;
      await visit(page, account("ada"));
      const held = entry(page, "A friend");
      await unfold(held, "Extend");
      await held.getByRole("radio", { name: "A date" }).check();
      await submit(held, "Extend the grant", { "Last day (UTC)": "2999-01-31", Reason: "A slip" });
      await expect(change(page, "org_ada")).toContainText(/2999-03-31.*2999-01-31.*Loss/);
      await reply(page, "Cancel", "Shorten the grant?", "This makes it shorter.");
      expect(await end()).toMatch(/^2999-04-01/);

      await submit(held, "Extend the grant", { "Last day (UTC)": "2999-05-31" });
      await expect(change(page, "org_ada")).not.toContainText("Loss");
      await reply(page, "Extend the grant");
      await expect.poll(end).toMatch(/^2999-06-01/);
    });

    test("an import of owners shows the payer that it moves", async ({ page, paidup }) => {
      await paidup.deliver(subscription("ada"), subscription("bob"));
      await visit(page, `${ACCOUNTS}/import-owners`);
      const file = "id,org_id\nsub_bob,org_bob\nsub_ada,org_eve\n";
      await choose(page, file);
      await button(page, "Preview").click();
      await expect(change(page, "org_ada")).toContainText(/Ada Lovelace.*Notes Team.*Notes Free\s*Loss/);
      await expect(change(page, "org_eve")).toContainText("never seen this org");
      await expect(change(page, "org_bob")).toBeHidden();
      await expect(page.getByRole("main")).not.toContainText("0 changed");
      expect(await paidup.hasAccess("org_ada")).toBe(true);

      if (!javaScriptEnabled) await choose(page, file);
      await button(page, "Import").click();
      await expect(notice(page)).toContainText("Imported");
      expect([await paidup.hasAccess("org_ada"), await paidup.hasAccess("org_eve")]).toEqual([false, true]);
    });
  });
}

test("on a phone, a long question opens at its warning", async ({ page, paidup }) => {
  await paidup.deliver(subscription("ada"));
  await page.setViewportSize({ width: 360, height: 740 });
  await open(page, `${REPLAY}?email=eve@example.com&org_id=org_eve&subscription_id=sub_ada&customer_id=ctm_ada`);
  await submit(page, "Preview the event", { "Period end (UTC)": day(30).slice(0, 16) });
  await expect(dialog(page).getByText("would move to org_eve")).toBeInViewport();
  await expect(dialog(page).getByRole("heading")).toBeInViewport();
});

test("a question that is answered late doesn't take what it never showed", async ({ page, paidup }) => {
  await paidup.deliver(subscription("ada"));
  await open(page, account("ada"));
  await unfold(page, "Change the owner");
  await submit(page, "Set owner", { "Org id": "org_bob" });
  await expect(change(page, "org_ada")).toContainText("Loss");
  await paidup.admin("PUT", "/links/sub_ada", { org_id: "org_cy" });
  await button(dialog(page), "Set owner").click();
  await expect(notice(page).or(change(page, "org_cy")).first()).toBeVisible();
  expect(await paidup.hasAccess("org_cy")).toBe(true);
});

test("a shorter pass, and days for a lifetime plan, are losses", async ({ page, paidup }) => {
  await paidup.admin("PUT", "/apps/teams/plans/pass", { name: "Pass", price_ids: ["pri_pass"], days: 365 });
  await paidup.admin("PUT", "/apps/teams/plans/life", { name: "Lifetime", price_ids: ["pri_life"] });
  await paidup.deliver(purchase("ada", "pri_pass"), customer("bob"), purchase("bob", "pri_life"));

  await open(page, edit("pass"));
  await submit(page, "Save plan", { Days: "30" });
  await expectTexts(change(page, "Ada Lovelace"), day(346).slice(0, 10), day(11).slice(0, 10), "Loss");
  await reply(page, "Cancel", "1 account would lose");
  expect((await paidup.admin("GET", "/apps/teams/plans/pass")).days).toBe(365);

  await open(page, edit("life"));
  await submit(page, "Save plan", { Days: "7" });
  await expect(change(page, "bob@example.com")).toContainText(/Before\s*Notes Lifetime.*After\s*Notes Free\s*Loss/);
  expect(await paidup.hasAccess("org_bob")).toBe(true);
  await reply(page, "Save");
  await saved(page);
  expect(await paidup.hasAccess("org_bob")).toBe(false);
});

test("a loss counts behind a grant, during a pause, by rank and on the free plan", async ({ page, paidup }) => {
  await paidup.admin("PUT", "/apps/teams/plans/gold", { name: "Gold", rank: 5, features: ["api", "sso"] });
  await paidup.deliver(subscription("ada"), subscription("bob", { status: "paused" }));
  await paidup.deliver(subscription("cy"), subscription("cy", { id: "sub_cy_pro", ...buying(PRICES.pro) }));
  await grant(paidup, "friend", { org_id: "org_ada", plan: "gold", ends_at: day(5) });
  const before = await paidup.admin("GET", "/apps/teams");

  await open(page, edit("team"));
  await page.getByRole("checkbox", { name: "sso" }).uncheck();
  await button(page, "Save plan").click();
  await expectTexts(change(page, "Ada Lovelace"), "Loss", "sso");
  await expectTexts(change(page, "org_bob"), "Loss", "resumed", "sso");
  await reply(page, "Cancel", "3 accounts would lose");

  await open(page, edit("pro"));
  await submit(page, "Save plan", { Rank: "3" });
  await expect(change(page, "org_cy")).toContainText(/Before\s*Notes Team.*After\s*Notes Pro.*Loss/);
  await reply(page, "Cancel");

  await open(page, edit("free"));
  await submit(page, "Save plan", { "Amount of projects": "1" });
  await expectTexts(change(page, "Everyone who has bought nothing"), "Loss", "from 3 to 1");
  await reply(page, "Cancel");
  expect(await paidup.admin("GET", "/apps/teams")).toEqual(before);
});

test("deleting an app names its plans and its payers", async ({ page, paidup }) => {
  await paidup.admin("PUT", "/apps/sheets", { price_ids: ["pri_sheets"] });
  await paidup.deliver(subscription("ada"));
  await open(page, `${SETTINGS}/apps`);
  await button(entry(page, "Notes"), "Delete").click();
  await expect(change(page, "Ada Lovelace")).toContainText("Loss");
  await reply(page, "Cancel", "Delete the app Notes?", "Its plans are deleted with it: Free, Pro, Team.");
  expect((await told(paidup, "ada")).plan).toBe("team");
});

test("an import of grants shows the row that changes, however far down it is", async ({ page, paidup }) => {
  const others = Array.from({ length: 30 }, (_, serial) => `org_${serial},teams,pro,Moved,\n`).join("");
  const preview = async (end) => {
    await choose(page, `org_id,app_key,plan,reason,ends_at\n${others}org_cy,teams,pro,Moved,${end}\n`);
    await button(page, "Preview").click();
  };
  await open(page, `${ACCOUNTS}/import-grants`);
  await preview("2999-03-31");
  await button(page, "Import").click();
  await expect(notice(page)).toContainText("31 new grants");

  await preview("2999-01-31");
  await expect(row(page, "org_cy")).toContainText(/2999-03-31.*2999-01-31/);
  await expect(change(page, "org_cy")).toContainText("Loss");
  expect((await paidup.admin("GET", "/grants?org_id=org_cy")).grants[0].ends_at).toMatch(/^2999-04-01/);
});

test("a form that is older than a deletion brings nothing back", async ({ page, paidup }) => {
  const plans = async () => (await paidup.admin("GET", "/apps/teams/plans")).plans.map((plan) => plan.plan_key);
  await open(page, edit("pro"));
  await paidup.admin("DELETE", "/apps/teams/plans/pro");
  await submit(page, "Save plan", { Name: "Professional" });
  await expect(page.getByRole("alert").first()).toContainText("has been deleted since");
  expect(await plans()).not.toContain("pro");

  await open(page, `${SETTINGS}/apps`);
  await unfold(page, "Edit");
  await button(page, "Save").click();
  await expect(dialog(page)).toBeVisible();
  await paidup.admin("DELETE", "/apps/teams");
  await reply(page, "Save");
  await expect(page.getByRole("alert")).toContainText("has been deleted since");
  expect((await paidup.admin("GET", "/apps")).apps).toEqual([]);
});

test("a new owner, a removed link, a revocation and a refresh each show who loses", async ({ page, paidup, paddle }) => {
  const ada = await paddle.subscribe("ada", "Ada Lovelace");
  await grant(paidup, "friend", { org_id: "org_cy" });
  await open(page, account("ada"));
  await paddle.dropWebhooks();
  await paddle.change(ada, "cancel");
  await button(page, "Refresh from Paddle").click();
  await expect(change(page, "Ada Lovelace")).toContainText("Loss");
  await reply(page, "Cancel");
  expect(await paidup.hasAccess("org_ada")).toBe(true);

  await unfold(page, "Change the owner");
  await submit(page, "Set owner", { "Org id": "org_bob" });
  await expect(change(page, "org_ada")).toContainText("Loss");
  await reply(page, "Set owner");
  await expect(summary(page)).toContainText("now belongs to org_bob");

  await open(page, account("bob"));
  await button(page, "Remove the link").click();
  await expect(change(page, "org_bob")).toContainText("Loss");
  await reply(page, "Cancel");

  await open(page, account("cy"));
  await button(page, "Revoke").click();
  await expect(change(page, "org_cy")).toContainText("Loss");
  await reply(page, "Cancel");
  expect([await paidup.hasAccess("org_bob"), await paidup.hasAccess("org_cy")]).toEqual([true, true]);
});
