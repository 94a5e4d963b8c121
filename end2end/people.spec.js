import { SETTINGS, answer, button, field, notice, open, row, submit, takeSecret } from "./support/console.js";
import { ADMIN } from "./support/paidup.js";
import { expect, test } from "./support/test.js";

test("users come and go, but the last superadmin stays", async ({ page }) => {
  await open(page, `${SETTINGS}/users`);
  const [own, other] = [row(page, ADMIN.email), row(page, "grace@example.com")];
  await expect(own).toContainText("The last superadmin stays");

  await field(page, "Role").selectOption("Superadmin");
  await submit(page, "Add user", { Email: "grace@example.com", Password: "short" });
  await expect(page.getByRole("alert")).toContainText("8 characters");
  await submit(page, "Add user", { Password: "long enough now" });
  await expect(other).toContainText("Superadmin");
  await expect(button(own, "Remove")).toBeVisible();

  await button(other, "Remove").click();
  await answer(page, "Remove grace@example.com?", "Remove");
  await expect(other).toBeHidden();
  await expect(button(own, "Remove")).toBeHidden();
});

test("a page that is out of date can't remove the last superadmin either", async ({ page, paidup }) => {
  const grace = await paidup.admin("POST", "/users", { ...ADMIN, email: "grace@example.com", role: "superadmin" });
  await open(page, `${SETTINGS}/users`);
  await paidup.admin("DELETE", `/users/${grace.id}`);

  await button(row(page, ADMIN.email), "Remove").click();
  await answer(page, `Remove ${ADMIN.email}?`, "Remove");
  await expect(page.getByRole("alert")).toContainText("last superadmin");
  await expect(row(page, ADMIN.email)).toBeVisible();
});

test("a key is shown once, and works until it is revoked", async ({ page, request }) => {
  await open(page, `${SETTINGS}/keys`);
  await submit(page, "Create key", { Name: "Shop" });
  const key = await takeSecret(page);
  const headers = { Authorization: `Bearer ${key}` };
  const status = async () => (await request.get("/api/access?org_id=org_ada", { headers })).status();
  expect(await status()).toBe(200);

  await open(page, `${SETTINGS}/keys`);
  await expect(row(page, "Shop")).toContainText("access");
  expect(await page.content()).not.toContain(key);

  await button(row(page, "Shop"), "Revoke").click();
  await answer(page, "Revoke the key Shop?", "Revoke");
  await expect(page.getByText("No keys yet")).toBeVisible();
  await expect.poll(status).toBe(401);
});

test("a password changes only with the current one, and the new one twice", async ({ page, request }) => {
  const next = "a brand new password";
  const change = (current, repeated) =>
    submit(page, "Change password", {
      "Current password": current,
      "New password": next,
      "Repeat the new one": repeated,
    });
  const login = async (password) => (await request.post("/api/auth/login", { data: { ...ADMIN, password } })).status();
  await open(page, `${SETTINGS}/password`);

  await change("not the password", next);
  await expect(notice(page)).toHaveText("The current password is wrong.");
  await change(ADMIN.password, "a slip of the finger");
  await expect(notice(page)).toHaveText("The two new passwords differ.");
  await change(ADMIN.password, next);
  await expect(notice(page)).toHaveText("Your password has been changed.");

  await expect(field(page, "New password")).toHaveValue("");
  expect([await login(ADMIN.password), await login(next)]).toEqual([401, 200]);
});
