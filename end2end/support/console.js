// The console's addresses, and the parts that its pages share.

import { expect } from "@playwright/test";

export const DELIVERIES = "/superadmin/paddle-webhooks";
export const ACCOUNTS = "/superadmin/accounts";
export const ATTENTION = "/superadmin/attention";
export const DISMISSED = "/superadmin/attention/dismissed";
export const RECOVERY = "/superadmin/recovery";
export const REPLAY = "/superadmin/recovery/replay";
export const CHANNELS = "/superadmin/channels";
export const SETTINGS = "/superadmin/settings";

/** Loads a page, and waits for its WASM to take over. */
export async function open(page, address) {
  const response = await page.goto(address);
  await expect(page.locator("html[data-hydrated]")).toBeAttached();
  return response;
}

export const button = (within, name) => within.getByRole("button", { name, exact: true });
export const link = (within, name) => within.getByRole("link", { name, exact: true });
export const heading = (within, name) => within.getByRole("heading", { name, exact: true });
export const field = (within, label) => within.getByLabel(label, { exact: true });

export const panel = (page, title) => page.locator("section").filter({ has: heading(page, title) });
export const entry = (page, text) => page.getByRole("article").filter({ hasText: text });
export const row = (page, text) => page.getByRole("row").filter({ hasText: text });

/** What came of the last form, whether a success or a refusal. */
export const notice = (page) => page.locator(".notice");
export const cards = (page) => page.locator(".cards").getByRole("listitem");
/** The link that opens a card's delivery. */
export const headline = (card) => card.getByRole("link").first();
export const tile = (page, name) => page.getByRole("navigation", { name: "Totals" }).getByRole("link", { name });
export const search = (page) => page.getByRole("searchbox", { name: "Search deliveries" });

/** Fills in fields by their labels, and presses a button. */
export async function submit(within, name, values = {}) {
  for (const [label, value] of Object.entries(values)) await field(within, label).fill(value);
  await button(within, name).click();
}

/** Chooses a CSV file with that text in an upload's form. */
export async function choose(page, text) {
  await field(page, "File").setInputFiles({ name: "table.csv", mimeType: "text/csv", buffer: Buffer.from(text) });
}

/** Checks what the console asks, and answers. */
export async function answer(page, question, reply) {
  const dialog = page.getByRole("dialog");
  await expect(dialog).toContainText(question);
  await button(dialog, reply).click();
  await expect(dialog).toBeHidden();
}

/** Reads a secret that is shown once, and closes it. */
export async function takeSecret(page) {
  const secret = await page.getByRole("dialog").locator(".secret").innerText();
  await answer(page, "it is not shown again", "Done");
  return secret.trim();
}

export async function signIn(page, { email, password }) {
  await submit(page, "Sign in", { Email: email, Password: password });
}
