import { createHmac } from "node:crypto";
import {
  DELIVERIES,
  SETTINGS,
  answer,
  button,
  cards,
  field,
  heading,
  headline,
  link,
  notice,
  open,
  row,
  signIn,
  submit,
  takeSecret,
} from "./support/console.js";
import { ADMIN } from "./support/paidup.js";
import { expect, signInDirectly, test } from "./support/test.js";
import { furnish } from "./support/tour.js";

const HELPER = { email: "sam@example.com", password: "sam's own password" };

/** What an authenticator app shows, `steps` half-minutes from now (RFC 6238). */
function code(secret, steps = 0) {
  const bits = [...secret].map((it) => "ABCDEFGHIJKLMNOPQRSTUVWXYZ234567".indexOf(it).toString(2).padStart(5, "0"));
  const key = Buffer.from(bits.join("").match(/.{8}/g).map((byte) => parseInt(byte, 2)));
  const counter = Buffer.alloc(8);
  counter.writeBigUInt64BE(BigInt(Math.floor(Date.now() / 30_000) + steps));
  const digest = createHmac("sha1", key).update(counter).digest();
  return String((digest.readUInt32BE(digest[19] & 15) & 0x7fffffff) % 1e6).padStart(6, "0");
}

test("support is shown only what it may use, and can mend", async ({ page, paidup, mock }) => {
  const addresses = await furnish(paidup, mock);
  await open(page, `${SETTINGS}/users`);
  await field(page, "Role").selectOption("support");
  await submit(page, "Add user", { Email: HELPER.email, Password: HELPER.password });
  await expect(row(page, HELPER.email)).toContainText("Support");
  await signInDirectly(page, HELPER);

  const statusOf = async (address) => (await page.request.get(address)).status();
  const closed = /\/channels|\/settings\/(users|keys|audit|setup)/;
  const [links, actions] = [new Set(), new Set()];
  for (const address of addresses) {
    expect(await statusOf(address), address).toBe(closed.test(address) ? 403 : 200);
    if (closed.test(address)) continue;
    await open(page, address);
    const values = (selector, name) => page.locator(selector).evaluateAll((all, name) => all.map((it) => it.getAttribute(name)), name);
    for (const href of await values("a[href^='/superadmin']", "href")) links.add(href.split("?")[0]);
    for (const action of await values("form[method=post]", "action")) actions.add(action);
  }
  expect([...links].filter((href) => closed.test(href))).toEqual([]);
  expect([...actions].filter((action) => /_(app|org|plan|user|key|channel)$|erase/.test(action))).toEqual([]);
  expect([...actions]).toEqual(expect.arrayContaining(["/console/put_link", "/console/retry_matching"]));

  await open(page, `${DELIVERIES}?q=sub_bob`);
  await headline(cards(page)).click();
  await submit(page, "Set owner", { "Org id": "org_bob" });
  await answer(page, "Make org_bob the owner", "Set owner");
  await expect(notice(page)).toHaveText("Made org_bob the owner. org_bob has Notes Team: the subscription is active.");
});

for (const javaScriptEnabled of [true, false]) {
  test.describe(javaScriptEnabled ? "with WASM" : "without WASM", () => {
    test.use({ javaScriptEnabled });

    test("a second factor is enrolled, and then a code or a recovery code signs in", async ({ page }) => {
      const address = `${SETTINGS}/second-factor`;
      await (javaScriptEnabled ? open(page, address) : page.goto(address));
      await submit(page, "Add a second factor", { "Your password": ADMIN.password });
      await expect(page.getByRole("img", { name: "QR code" }).locator("svg")).toBeVisible();
      const secret = (await page.getByTitle("Copy").innerText()).trim();
      await submit(page, "Turn on", { Code: code(secret, 100) });
      await expect(page.getByRole("alert")).toContainText("The code is wrong");
      await submit(page, "Turn on", { Code: code(secret) });
      const recovery = (await takeSecret(page)).split("\n");
      expect(recovery).toHaveLength(10);

      const withCode = (Code) => submit(page, "Sign in", { Password: ADMIN.password, Code });
      const signInAgain = async (typed) => {
        await button(page, "Sign out").click();
        await signIn(page, ADMIN);
        await expect(page.getByRole("alert")).toContainText("Enter its code");
        await withCode(typed);
      };
      await signInAgain(code(secret, 1));
      await expect(heading(page, "The second factor is on")).toBeVisible();
      await signInAgain(recovery[0]);
      await expect(page.getByText("9 recovery codes left")).toBeVisible();
      await signInAgain(recovery[0]);
      await expect(page.getByRole("alert")).toContainText("wrong");
      expect(await page.content()).not.toContain(recovery[0]);
      await withCode(recovery[1]);

      await submit(page, "Remove the second factor", { "Your password": ADMIN.password, Code: recovery[2] });
      await expect(heading(page, "The second factor is off")).toBeVisible();
      await expect(link(page, "Second factor")).toHaveAttribute("aria-current", "page");
    });
  });
}
