// What support does to a subscription from the console, checked against what the emulated Paddle then has.

import AxeBuilder from "@axe-core/playwright";
import { ATTENTION, SETTINGS, button, entry, field, heading, notice, open } from "./support/console.js";
import { panel, row, submit, takeSecret } from "./support/console.js";
import { account, change, dialog, reply, summary, unfold, visitor } from "./support/dialogs.js";
import { ADMIN } from "./support/paidup.js";
import { CAUSES, SUPPORT, test } from "./support/sales.js";
import { standings } from "./support/shop.js";
import { expect, signInDirectly } from "./support/test.js";

const REASON = "Reason for the audit trail";
const WHY = "They wrote <b>twice</b> & asked";
const CANCEL = "Cancel the subscription";
const DAY = 86_400_000;

const held = (page) => panel(page, "Access now");
const payments = (page) => panel(page, "Payments");
const fold = (page, name) => page.locator("details").filter({ has: page.locator(`summary:text-is("${name}")`) });
const choices = (form) => field(form, "When").locator("option");
const fact = (page, name) => held(page).locator(`dt:text-is("${name}") + dd`);

async function unfolded(page, name) {
  await unfold(page, name);
  return fold(page, name);
}

const send = (form, name, values) => submit(form, name, { [REASON]: WHY, ...values });

/** Checks that the question is about the buyer, and what it says they have before and after. Then agrees. */
async function agree(page, name, buyer, beforeAndAfter, ...texts) {
  await expect(dialog(page).getByRole("heading").first()).toContainText(`${buyer}@example.com`);
  if (beforeAndAfter) await expect(change(page, buyer).getByRole("definition")).toContainText(beforeAndAfter);
  await reply(page, name, ...texts);
}

async function signInAsSupport(page, paidup) {
  await paidup.admin("POST", "/users", { ...SUPPORT, role: "support" });
  await signInDirectly(page, SUPPORT);
}

async function audited(paidup, action) {
  return (await paidup.admin("GET", "/audit")).entries.filter((it) => it.action === action);
}

/** Gives a buyer of each finding's name that finding. */
async function causeEveryFinding(sales) {
  const bought = {};
  for (const [kind, cause] of Object.entries(CAUSES)) bought[kind] = await cause(sales, kind);
  await standings(sales.paidup, Object.keys(CAUSES).length, "finding=any");
  return bought;
}

for (const javaScriptEnabled of [true, false]) {
  test.describe(javaScriptEnabled ? "with WASM" : "without WASM", () => {
    test.use({ javaScriptEnabled });
    const visit = visitor(javaScriptEnabled);

    test("support cancels, but only at the period's end, and undoes it", async ({ page, paidup, sales }) => {
      const bought = await sales.buy("ada");
      await signInAsSupport(page, paidup);
      await visit(page, account("ada"));
      await expect(payments(page)).toContainText("29.00 USD");
      await expect(fold(page, "Refund")).toHaveCount(0);

      const cancel = await unfolded(page, CANCEL);
      await expect(choices(cancel)).toHaveText(["At the period's end"]);
      await send(cancel, CANCEL);
      await agree(page, CANCEL, "ada", ["Notes Team (active)", /Notes Team \(ending\) until .* then Notes Free/]);
      await expect(held(page)).toContainText("Ending");
      await expect(cancel).toHaveCount(0);
      expect(await sales.atPaddle(bought)).toMatchObject({ status: "active", scheduled_change: { action: "cancel" } });

      await send(await unfolded(page, "Undo the cancel"), "Keep the subscription");
      await agree(page, "Keep the subscription", "ada", ["Notes Team (ending)", "Notes Team (active)"]);
      await expect(fact(page, "Renews")).toBeVisible();
      expect(await sales.atPaddle(bought)).toMatchObject({ status: "active", scheduled_change: null });

      await signInDirectly(page, ADMIN);
      await page.goto(`${SETTINGS}/audit`);
      await expect(row(page, bought.subscription_id).filter({ hasText: SUPPORT.email })).toContainText([WHY, WHY]);
    });

    test("support extends a trial, and gives a past-due buyer a link that pays", async ({ page, paidup, sales }) => {
      const { customer_id } = await sales.buy("bob");
      await sales.control("PUT", `/customers/${customer_id}/card`, { declines: true });
      const { now } = await sales.advance(32);
      const inDays = (days) => new Date(Date.parse(now) + days * DAY).toISOString().slice(0, 10);
      const trial = await sales.buy("ada", "pri_trial");
      await signInAsSupport(page, paidup);

      await visit(page, account("ada"));
      const extend = await unfolded(page, "Extend the trial");
      await send(extend, "Extend the trial", { "Last day (UTC)": inDays(3) });
      await expect(page.getByRole("alert")).toContainText("Last day must be later");
      await submit(extend, "Extend the trial", { "Last day (UTC)": inDays(30) });
      await agree(page, "Extend the trial", "ada", null, `through ${inDays(30)} instead of`);
      await expect(notice(page)).toContainText(`through ${inDays(30)}`);
      const { status, next_billed_at } = await sales.atPaddle(trial);
      expect([status, Date.parse(next_billed_at)]).toEqual(["trialing", Date.parse(inDays(31))]);

      await visit(page, account("bob"));
      await expect(fact(page, "Past due since")).toBeVisible();
      await expect(choices(fold(page, CANCEL))).toHaveText(["Now"]);
      await send(await unfolded(page, "Link to update the card"), "Make the link");
      await expect(dialog(page)).toContainText("bob@example.com");
      await button(dialog(page), "Make the link").click();
      await page.goto(await takeSecret(page));
      await button(page, "Pay").click();
      await expect(heading(page, "Paid")).toBeVisible();
      await page.goto(account("bob"));
      await expect(summary(page)).toContainText("the subscription is active");
      await expect(payments(page).getByRole("listitem")).toContainText(["Paid", "Paid"]);
    });

    test("a refund is pending and then refunded, with a cancel or without", async ({ page, paidup, sales }) => {
      const [left, canceled] = [await sales.buy("ada"), await sales.buy("bob")];
      for (const [buyer, choice, says] of [
        ["ada", "Leave it", "left as it is"],
        ["bob", "Cancel it now", "canceled at once"],
      ]) {
        await visit(page, account(buyer));
        const refund = await unfolded(page, "Refund");
        await field(refund, choice).check();
        await send(refund, "Refund in full");
        await agree(page, "Refund", buyer, ["Notes Team (active)", "Notes Free"], "29.00 USD", says);
        await expect(payments(page)).toContainText("Refund pending");
        await expect(refund).toHaveCount(0);
      }
      expect([await paidup.hasAccess("org_ada"), await paidup.hasAccess("org_bob")]).toEqual([true, false]);

      await sales.advance(1);
      for (const [buyer, bought, status, findings] of [["ada", left, "active", 1], ["bob", canceled, "canceled", 0]]) {
        await page.goto(account(buyer));
        await expect(payments(page)).toContainText("Refunded");
        await expect(summary(page)).toContainText("only Notes Free");
        await expect(entry(page, "Billed without access")).toHaveCount(findings);
        expect((await sales.atPaddle(bought)).status).toBe(status);
        expect(await sales.adjustments(bought)).toMatchObject([{ status: "approved", reason: WHY }]);
      }
    });

    test("Paddle's refusal keeps what was typed, and a superadmin then cancels now", async ({ page, sales }) => {
      const bought = await sales.buy("ada");
      const { next_billed_at, created_at } = await sales.atPaddle(bought);
      // Paddle locks a subscription for the half hour before it renews.
      await sales.advance((Date.parse(next_billed_at) - Date.parse(created_at) - 15 * 60_000) / DAY);
      await visit(page, account("ada"));
      const cancel = await unfolded(page, CANCEL);
      await field(cancel, "When").selectOption("Now");
      await send(cancel, CANCEL);
      await reply(page, CANCEL);
      await expect(page.getByRole("alert")).toContainText(/Paddle.* locked/);
      await expect(field(cancel, REASON)).toHaveValue(WHY);
      await expect(field(cancel, "When")).toHaveValue("now");
      expect((await sales.atPaddle(bought)).status).toBe("active");

      await sales.advance(1);
      await button(cancel, CANCEL).click();
      await agree(page, CANCEL, "ada", ["Notes Team (active)", "Notes Free"], "Nothing is refunded");
      await expect(summary(page)).toContainText("the subscription was canceled");
      expect((await sales.atPaddle(bought)).status).toBe("canceled");
      expect(await sales.adjustments(bought)).toEqual([]);
    });
  });
}

// For each finding: its button, the before and after of its question, and what Paddle then has.
const ENDING = { status: "active", scheduled_change: { action: "cancel" } };
const REMEDIES = {
  billed_twice: [CANCEL, ["Notes Team", "seats goes from 2 to 1"], ENDING],
  billed_without_access: [CANCEL, null, { status: "canceled" }],
  add_on_alone: [CANCEL, ["Notes Free", "gigabytes goes from 100 to 0"], ENDING],
  repeat_trial: [CANCEL, ["Notes Starter (trialing)", "Notes Free"], { status: "canceled" }],
  refunded_change: ["Undo the change", ["Notes Team", "Notes Pro"], { items: [{ price: { id: "pri_pro" } }] }],
};

for (const isOnAccount of [false, true]) {
  test.describe(isOnAccount ? "on the account's page, without WASM" : "on the attention page, with WASM", () => {
    test.use({ javaScriptEnabled: !isOnAccount });

    test("support presses each finding's button, and the finding goes", async ({ page, paidup, sales }) => {
      const bought = await causeEveryFinding(sales);
      await signInAsSupport(page, paidup);
      if (!isOnAccount) await open(page, ATTENTION);
      for (const [kind, [name, beforeAndAfter, atPaddle]] of Object.entries(REMEDIES)) {
        if (isOnAccount) await page.goto(account(kind));
        const has = page.locator(`input[value$="${bought[kind].subscription_id}"]`);
        const finding = page.locator(".case").filter({ has });
        await send(finding.locator("form").filter({ has }), name);
        await agree(page, name, kind, beforeAndAfter, bought[kind].subscription_id);
        await expect(notice(page)).toContainText(`${kind}@example.com has`);
        await expect(finding).toHaveCount(0);
        expect(await sales.atPaddle(bought[kind]), kind).toMatchObject(atPaddle);
      }
      await standings(paidup, 0, "finding=any");
      // Its buyer has had the money for the change back already.
      const { customer_id } = bought.refunded_change;
      const balances = await sales.control("GET", `/paddle/customers/${customer_id}/credit-balances`);
      expect(balances.filter(({ balance }) => balance.available !== "0")).toEqual([]);
    });
  });
}

test("a double click and a second tab refund and cancel once", async ({ page, context, paidup, sales }) => {
  const bought = await sales.buy("ada");
  const other = await context.newPage();
  for (const tab of [page, other]) {
    await open(tab, account("ada"));
    const refund = await unfolded(tab, "Refund");
    await field(refund, "Cancel it now").check();
    await send(refund, "Refund in full");
    await expect(dialog(tab)).toBeVisible();
  }
  await Promise.all([button(dialog(page), "Refund").dblclick(), button(dialog(other), "Refund").click()]);
  // The later tab may be asked again, as what would be lost has changed.
  const askedAgain = (tab) => dialog(tab).getByText("Nobody's access would change.");
  for (const tab of [page, other]) await expect(notice(tab).or(askedAgain(tab)).first()).toBeVisible();
  expect((await sales.atPaddle(bought)).status).toBe("canceled");
  expect(await sales.adjustments(bought)).toHaveLength(1);
  expect(await audited(paidup, "transaction.refund")).toHaveLength(1);
  expect(await audited(paidup, "subscription.cancel")).toHaveLength(1);
});

test("a subscription is canceled by keyboard alone, and Escape sends nothing", async ({ page, sales }) => {
  const bought = await sales.buy("ada");
  const tabTo = async (target) => {
    for (let stops = 0; stops < 60 && !(await target.evaluate((it) => it.matches(":focus"))); stops++) {
      await page.keyboard.press("Tab");
    }
    await expect(target).toBeFocused();
  };
  await open(page, account("ada"));
  const cancel = fold(page, CANCEL);
  await tabTo(cancel.locator("summary"));
  await page.keyboard.press("Enter");
  await tabTo(field(cancel, REASON));
  await page.keyboard.type("They asked\n");
  await expect(dialog(page)).toBeVisible();
  await expect(button(dialog(page), CANCEL), "a held Enter must not agree").not.toBeFocused();
  await page.keyboard.press("Escape");
  await expect(dialog(page)).toBeHidden();
  await expect(field(cancel, REASON)).toBeFocused();
  expect((await sales.atPaddle(bought)).scheduled_change).toBeNull();

  await page.keyboard.press("Enter");
  await tabTo(button(dialog(page), CANCEL));
  await page.keyboard.press("Enter");
  await expect(fact(page, "Set to")).toHaveText("Cancel");
  expect(await sales.atPaddle(bought)).toMatchObject(ENDING);

  // Left open and filled in, the form would invite a second try, whose one choice cuts paid time short.
  await expect(choices(cancel)).toHaveText(["Now"]);
  await expect(field(cancel, REASON)).toHaveValue("");
  await expect(field(cancel, REASON)).toBeHidden();
});

test("a downgrade is set to wait, and the account shows what it keeps", async ({ page, paidup, sales }) => {
  await open(page, `${SETTINGS}/keys`);
  await field(page, "Scope").selectOption("billing");
  await submit(page, "Create key", { Name: "Billing page" });
  const headers = { Authorization: `Bearer ${await takeSecret(page)}` };

  await open(page, `${SETTINGS}/apps`);
  const app = entry(page, "teams");
  await unfold(app, "Edit");
  await field(app, "Downgrades").selectOption("at_period_end");
  await button(app, "Save").click();
  await reply(page, "Save");
  await expect(app.getByRole("definition").filter({ hasText: "At the period's end" })).toBeVisible();

  await sales.buy("ada", "pri_teams", 5);
  const body = JSON.stringify({ plan: "pro", quantity: 1 });
  const changed = await fetch(`${paidup.url}/api/billing/teams/orgs/org_ada/change`, { method: "POST", headers, body });
  expect(changed.status).toBe(200);
  await open(page, account("ada"));
  await expect(summary(page)).toContainText("has Notes Team");
  await expect(fact(page, "Items")).toContainText("1 × Pro");
  await expect(fact(page, "Keeps")).toContainText("5 × Notes Team, until");

  await sales.advance(32);
  await page.reload();
  await expect(summary(page)).toContainText("has Notes Pro");
  await expect(fact(page, "Keeps")).toHaveCount(0);
});

test("axe finds nothing with the folds open, and nothing scrolls sideways on a phone", async ({ page, sales }) => {
  const check = async (where) => {
    await page.locator("details").evaluateAll((all) => all.forEach((it) => (it.open = true)));
    for (const colorScheme of ["light", "dark"]) {
      await page.emulateMedia({ colorScheme, reducedMotion: "reduce" });
      const axe = new AxeBuilder({ page }).options({ resultTypes: ["violations"] }).setLegacyMode();
      const { violations } = await axe.analyze();
      expect.soft(violations.flatMap(({ id, nodes }) => nodes.map((it) => `${id}: ${it.html}`)), where).toEqual([]);
    }
    expect.soft(await page.locator("html").evaluate((html) => html.scrollWidth - html.clientWidth), where).toBe(0);
  };
  // One account with every form: two remedies, a trial, a scheduled cancel, and payments to refund.
  await CAUSES.refunded_change(sales, "ada");
  await sales.buy("ada", "pri_trial");
  const { subscription_id } = await sales.buy("ada", "pri_storage");
  await sales.billing("ada", "cancel", { subscription_id });
  await standings(sales.paidup, 1, "finding=billed_twice");
  await page.setViewportSize({ width: 360, height: 740 });

  await open(page, ATTENTION);
  await check("the findings");
  await open(page, account("ada"));
  for (const name of ["Extend the trial", "Undo the cancel", "Refund"]) {
    await expect(fold(page, name).first()).toBeVisible();
  }
  await check("the account");
  await send(fold(page, "Refund").last(), "Refund in full");
  await expect(dialog(page)).toBeVisible();
  await check("a question");
});
