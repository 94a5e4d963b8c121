import { Webhook } from "standardwebhooks";
import { CHANNELS, answer, button, field, heading, link, notice, open, panel, submit, takeSecret } from "./support/console.js";
import { subscription } from "./support/events.js";
import { standings } from "./support/shop.js";
import { expect, test } from "./support/test.js";
import { addChannel } from "./support/tour.js";

test("a channel is added, sends a signed test message, and shows the attempt", async ({ page, mock }) => {
  mock.answer = () => ({ status: 202, body: "Thank you." });
  await open(page, CHANNELS);
  await submit(page, "Add channel", { Name: "Shop", URL: `${mock.url}/hook` });
  const secret = await takeSecret(page);

  await link(page, "Shop").click();
  await button(page, "Send test message").click();
  const message = panel(page, "Messages").getByRole("article");
  await expect(message.getByRole("heading")).toContainText(/Sent\s*HTTP 202/);
  await message.getByText("1 attempt").click();
  await expect(message.getByRole("cell", { name: "Thank you." })).toBeVisible();

  expect(mock.requests).toHaveLength(1);
  const { body, headers } = mock.requests[0];
  expect(new Webhook(secret).verify(body, headers)).toHaveProperty("type");

  await button(message, "Resend").click();
  await expect.poll(() => mock.requests.length).toBe(2);
});

test("a channel that was added late is sent every account", async ({ page, paidup, mock }) => {
  await paidup.deliver(subscription("ada"), subscription("bob", { status: "canceled" }));
  await standings(paidup, 2);
  const { id } = await paidup.admin("POST", "/channels", { kind: "http", url: mock.url, events: ["access.changed"] });
  await open(page, `${CHANNELS}/${id}`);
  await button(page, "Send every account").click();
  await answer(page, "Send every account?", "Resync");
  await expect(notice(page)).toHaveText("Queued 2 messages.");
  const told = () => mock.requests.map(({ body }) => JSON.parse(body).data).map(({ account, active }) => `${account.org_id} ${active}`);
  await expect.poll(() => told().sort()).toEqual(["org_ada true", "org_bob false"]);
});

test("a new channel listens to the traffic that the installation has", async ({ page, paidup, mock }) => {
  await open(page, CHANNELS);
  await expect(field(page, "Environment")).toHaveValue("prod");

  await paidup.start({ ...mock.settings, PAIDUP_ENV: "sandbox" });
  await open(page, CHANNELS);
  await submit(page, "Add channel", { URL: mock.url });
  await takeSecret(page);
  await paidup.deliver(subscription("ada"));
  await expect.poll(() => mock.requests.map(({ body }) => JSON.parse(body).type)).toContain("access.changed");
});

test("a chat channel's token is masked, and its refusal is shown", async ({ page, mock }) => {
  const token = "XXsecretXXtokenXXofXXslack";
  mock.answer = () => ({ status: 500, body: "rollup_error" });
  await open(page, CHANNELS);
  await field(page, "Kind").selectOption("Slack");
  await submit(page, "Add channel", { URL: `${mock.url}/services/T000/B000/${token}` });

  await link(page, "Slack channel").click();
  await button(page, "Send test message").click();
  await expect(panel(page, "Messages")).toContainText(/Failed\s*HTTP 500/);
  expect(mock.requests[0].url.pathname).toContain(token);

  await open(page, page.url());
  expect(await page.content()).not.toContain(token);
});

test("a channel is edited, paused, resumed and deleted", async ({ page, paidup, mock }) => {
  await open(page, `${CHANNELS}/${await addChannel(paidup, mock, "Shop")}`);
  await page.getByText("Edit", { exact: true }).click();
  await submit(page, "Save", { Name: "Store", Events: "subscription.*" });
  await expect(heading(page, "Store")).toBeVisible();
  await expect(panel(page, "Settings")).toContainText("subscription.*");

  await button(page, "Pause").click();
  await expect(page.getByText("This channel is paused.")).toBeVisible();
  await button(page, "Resume").click();
  await expect(page.getByText("This channel is paused.")).toBeHidden();

  await button(page, "Delete").click();
  await answer(page, "Delete this channel?", "Delete");
  await expect(page).toHaveURL(CHANNELS);
  await expect(page.getByText("No channels yet")).toBeVisible();
});

test("a channel is narrowed to one app, and widened again", async ({ page, paidup, mock }) => {
  await open(page, CHANNELS);
  await submit(page, "Add channel", { Name: "Shop", URL: mock.url, "App key": "teams" });
  await takeSecret(page);
  const appKey = async () => (await paidup.admin("GET", "/channels")).channels[0].app_key;
  expect(await appKey()).toBe("teams");

  await link(page, "Shop").click();
  await page.getByText("Edit", { exact: true }).click();
  await submit(page, "Save", { "App key": "" });
  await expect.poll(appKey).toBe(null);
});

test("every channel is tested at once", async ({ page, paidup, mock }) => {
  for (const name of ["Shop", "Team"]) await addChannel(paidup, mock, name);
  await open(page, CHANNELS);
  await button(page, "Test every channel").click();
  await expect(page.getByRole("status")).toHaveText("Queued 2 test messages.");
  await expect.poll(() => mock.requests.length).toBe(4);
});

test("a disabled channel is resumed, and recovers what it missed", async ({ page, paidup, mock }) => {
  mock.answer = () => ({ status: 410, body: "Gone." });
  const { id } = await paidup.admin("POST", "/channels", { kind: "http", url: mock.url, events: ["subscription.*"] });
  await paidup.deliver(subscription("ada"));
  await expect.poll(async () => (await paidup.admin("GET", `/channels/${id}`)).disabled_reason).not.toBe(null);
  await paidup.deliver(subscription("bob"));

  mock.answer = () => ({ status: 200, body: "ok" });
  await open(page, `${CHANNELS}/${id}`);
  await expect(page.getByText("1 missed")).toBeVisible();
  await button(page, "Resume").click();
  await expect(button(page, "Pause")).toBeVisible();
  await button(page, "Recover messages").click();
  await expect(page.getByRole("status")).toHaveText("Queued 2 messages again.");
  await expect.poll(() => mock.requests.map(({ body }) => body).join()).toContain("sub_bob");
});
