import { expect } from "@playwright/test";
import { ACCOUNTS, ATTENTION, CHANNELS, DELIVERIES, DISMISSED, RECOVERY, REPLAY, SETTINGS } from "./console.js";
import { business, day, deliverEveryOutcome, invoice, refund, subscription } from "./events.js";
import { FINDINGS, addPlans, deliverFinding, standings } from "./shop.js";

/** Puts something on every page that needs a login, and gives their addresses. */
export async function furnish(paidup, mock) {
  await deliverEveryOutcome(paidup);
  await paidup.deliver(refund("ada"), subscription("ada"));
  await paidup.deliverRejected(subscription("with_an_id_too_long_for_a_phone_".repeat(4)), "another secret");
  await addPlans(paidup);
  for (const kind of Object.keys(FINDINGS)) await deliverFinding(paidup, kind, kind);
  const grant = { org_id: "org_ada", app_key: "teams", plan: "pro", ends_at: day(9), reason: "Sorry for the outage" };
  await paidup.admin("PUT", "/grants/goodwill", grant);
  await deliverFinding(paidup, "billed_without_access", "kept");
  await standings(paidup, 8, "finding=any");
  const dismissal = { account: { org_id: "org_kept" }, kind: "billed_without_access", note: "They asked to keep it" };
  await paidup.admin("POST", "/standings/dismiss", dismissal);
  await standings(paidup, 7, "finding=any");
  await paidup.deliver(subscription("owing"), invoice("owing"), business("owing", "Northwind Freight Ltd"));
  const terms = { org_id: "org_owing", app_key: "teams", features: ["audit"], while_paid: true, reason: "Order form" };
  await paidup.admin("PUT", "/grants/terms", terms);
  await standings(paidup, 8, "finding=any");
  await paidup.admin("PUT", "/apps/unpriced", {});
  await paidup.admin("PUT", "/orgs/org_ada", { name: "Ada's", admin_emails: ["ada@example.com"] });
  await paidup.admin("POST", "/users", { email: "ada@example.com", password: "ada's password", role: "member" });
  await paidup.admin("POST", "/keys", { name: "Shop", scope: "access" });
  const channel = await addChannel(paidup, mock, "Shop");

  const { logs } = await paidup.admin("GET", "/paddle-webhooks");
  const delivery = (event) => `${DELIVERIES}/${logs.find((log) => log.event_id === event).id}`;
  return [
    DELIVERIES,
    `${DELIVERIES}?q=nothing`,
    delivery("evt_sub_ada"),
    delivery("evt_sub_bob"),
    delivery("evt_sub_mallory"),
    ACCOUNTS,
    `${ACCOUNTS}?org_id=org_ada`,
    `${ACCOUNTS}?subscription_id=sub_bob`,
    `${ACCOUNTS}?q=nobody@example.com`,
    `${ACCOUNTS}?org_id=org_owing`,
    ...["subscriptions", "import-grants", "import-owners", "compare"].map((tab) => `${ACCOUNTS}/${tab}`),
    ATTENTION,
    DISMISSED,
    `${ACCOUNTS}?org_id=org_kept`,
    `${SETTINGS}/plans?app=teams`,
    `${SETTINGS}/plans?app=teams&edit=team`,
    RECOVERY,
    REPLAY,
    CHANNELS,
    `${CHANNELS}/${channel}`,
    ...["apps", "orgs", "users", "keys", "password", "second-factor", "audit", "setup"].map((tab) => `${SETTINGS}/${tab}`),
  ];
}

/** Adds a channel that has sent one message, and gives its id. */
export async function addChannel(paidup, mock, name) {
  const { id } = await paidup.admin("POST", "/channels", { kind: "http", name, url: mock.url, events: ["alert.*"] });
  await paidup.admin("POST", `/channels/${id}/test`, {});
  const status = async () => (await paidup.admin("GET", `/channels/${id}/messages`)).messages[0].status;
  await expect.poll(status).toBe("success");
  return id;
}
