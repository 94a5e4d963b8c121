import { expect } from "@playwright/test";
import { ACCOUNTS, CHANNELS, DELIVERIES, RECOVERY, SETTINGS } from "./console.js";
import { deliverEveryOutcome, refund, subscription } from "./events.js";

/** Puts something on every page that needs a login, and gives their addresses. */
export async function furnish(paidup, mock) {
  await deliverEveryOutcome(paidup);
  await paidup.deliver(refund("ada"), subscription("ada"));
  await paidup.deliverRejected(subscription("with_an_id_too_long_for_a_phone_".repeat(4)), "another secret");
  await paidup.admin("PUT", "/apps/teams", { name: "Teams", price_ids: ["pri_teams"] });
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
    RECOVERY,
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
