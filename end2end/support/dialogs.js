// The console's questions, and the people and plans that they are about.

import { expect } from "@playwright/test";
import { ACCOUNTS, button, open } from "./console.js";
import { customer, day, payment } from "./events.js";

export const ADA = customer("ada", { name: "Ada Lovelace" });
export const REPLAY = "/superadmin/recovery/replay";

export const account = (buyer) => `${ACCOUNTS}?org_id=org_${buyer}`;
export const dialog = (page) => page.getByRole("dialog");
export const summary = (page) => page.locator(".summary");
export const unfold = (within, name) => within.locator("summary").getByText(name, { exact: true }).click();
export const visitor = (hasWasm) => (hasWasm ? open : (page, address) => page.goto(address));

/** The entry of a preview that is headed by `who`. */
export function change(page, who) {
  const has = page.locator(":scope > :first-child", { hasText: who });
  return page.getByRole("list", { name: "Before and after" }).getByRole("listitem").filter({ has });
}

export async function expectTexts(locator, ...texts) {
  for (const text of texts) await expect(locator).toContainText(text);
}

/** Checks what the question says, and answers it. */
export async function reply(page, name, ...texts) {
  await expect(dialog(page)).toBeVisible();
  await expectTexts(dialog(page), ...texts);
  await button(dialog(page), name).click();
  await expect(dialog(page)).toBeHidden();
}

/** What an app is told of the buyer's org. */
export const told = async (paidup, buyer) => (await paidup.access(`org_${buyer}`)).apps.teams;

/** The same event about the same thing, as Paddle would send it on a later day. */
export function later(event, on) {
  const event_type = event.event_type.replace("created", "updated");
  const ids = { event_id: `${event.event_id}_${on}`, notification_id: `${event.notification_id}_${on}` };
  return { ...event, ...ids, event_type, occurred_at: day(on), data: { ...event.data, updated_at: day(on) } };
}

/** A one-time payment. */
export function purchase(buyer, id) {
  const items = [{ quantity: 1, price: { id, product_id: "pro_once", billing_cycle: null } }];
  return payment(buyer, { subscription_id: null, billing_period: null, items });
}

export function grant(paidup, id, changes) {
  return paidup.admin("PUT", `/grants/${id}`, { app_key: "teams", plan: "pro", reason: "A friend", ...changes });
}
