import { DELIVERIES, SETTINGS, cards, link, open, panel } from "./support/console.js";
import { subscription } from "./support/events.js";
import { SECRET } from "./support/paidup.js";
import { expect, test } from "./support/test.js";

const checklist = (page) => panel(page, "Set up Paidup");
const step = (page, title) => checklist(page).getByRole("listitem").filter({ hasText: title });

test("an empty installation says how to connect Paddle, until the first delivery", async ({ page, paidup }) => {
  await open(page, DELIVERIES);
  await expect(checklist(page)).toContainText(`${paidup.url}/api/webhooks/paddle`);
  await expect(checklist(page)).toContainText("PADDLE_WEBHOOK_SECRET");
  await expect(page.getByText("No deliveries yet")).toBeVisible();

  await paidup.deliver(subscription("ada"));
  await expect(cards(page)).toHaveText([/sub_ada/]);
  await expect(checklist(page)).toBeHidden();
  await link(page, "Setup checklist").click();
  await expect(step(page, "Receive a first delivery")).toContainText("Done");
});

test("the checklist ticks itself, and says what is wrong on Paddle's side", async ({ page, request, paidup, mock, tolerate }) => {
  tolerate(/net::ERR_/);
  await paidup.start({ PADDLE_WEBHOOK_SECRET: "" });
  await open(page, `${SETTINGS}/setup`);
  await expect(checklist(page)).toContainText("0 of 8 done");

  const { needed_events } = await paidup.admin("GET", "/status");
  const subscribe = (events) => {
    const destination = { destination: `${paidup.url}/api/webhooks/paddle`, active: true, endpoint_secret_key: SECRET };
    const data = [{ ...destination, subscribed_events: events.map((name) => ({ name })) }];
    mock.answer = () => ({ status: 200, body: { data } });
  };
  subscribe(needed_events.filter((name) => name !== "adjustment.updated"));
  await paidup.start({ ...mock.settings, PAIDUP_ENV: "sandbox" });
  await expect(step(page, "Add an API key")).toContainText("Needs a fix");
  await paidup.start(mock.settings);
  await expect(step(page, "Subscribe the destination")).toContainText("It doesn't subscribe to adjustment.updated.");
  await expect(checklist(page)).toContainText("2 of 8 done");

  subscribe(needed_events);
  await paidup.deliver(subscription("ada"));
  await paidup.admin("PUT", "/apps/teams", { price_ids: ["pri_teams"] });
  const { key } = await paidup.admin("POST", "/keys", { name: "Shop", scope: "access" });
  await expect(checklist(page)).toContainText("6 of 8 done");
  await expect(step(page, "Subscribe the destination")).toContainText("Before you sell by invoice, add transaction.billed");
  await expect(await request.get("/api/access?org_id=org_ada", { headers: { Authorization: `Bearer ${key}` } })).toBeOK();
  await expect(step(page, "Ask who has access")).toContainText("Done");
  await expect(checklist(page)).toContainText("7 of 8 done");
  await paidup.admin("POST", "/channels", { kind: "http", url: mock.url, events: ["alert.*"] });
  await expect(checklist(page)).toContainText("8 of 8 done");

  await paidup.deliver(subscription("bob", { collection_mode: "manual" }));
  await expect.poll(() => paidup.admin("GET", "/subscriptions")).toMatchObject({ total: 2 });
  await paidup.start(mock.settings);
  await open(page, `${SETTINGS}/setup`);
  await expect(step(page, "Subscribe the destination")).toContainText("A subscription is paid by invoice, and it doesn't");
});

test("the API reference shows an example, and can send it", async ({ page, paidup }) => {
  await paidup.deliver(subscription("ada"));
  await page.goto("/api/docs");
  await page.getByText("Who has access, and why", { exact: true }).click();
  await expect(page.getByText("sub_01example")).toBeVisible();
  await page.getByRole("button", { name: "Try it out" }).click();
  await page.getByRole("button", { name: "Execute" }).click();
  await expect(page.getByText('"subscription_id": "sub_ada"')).toBeVisible();
});
