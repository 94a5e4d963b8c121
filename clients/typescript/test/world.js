// What a test gets: the real binary, a relay in front of it that can misbehave, a stand-in for Paddle, and a clock.

import { once } from "node:events";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import { Paidup as Client } from "paidup";
import { Mock } from "../../../end2end/support/mock.js";
import { Paidup as Server } from "../../../end2end/support/paidup.js";

export const [SECOND, HOUR, DAY] = [1_000, 3_600_000, 86_400_000];

const PLANS = {
  free: { kind: "free", features: ["read"], limits: { projects: 1 } },
  basic: { price_ids: ["pri_basic"], features: ["edit"], limits: { projects: 5 } },
  pro: {
    price_ids: ["pri_pro"],
    rank: 1,
    features: ["sso"],
    limits: { projects: "unlimited" },
    per_unit: { seats: 1 },
  },
  audit: { kind: "add_on", price_ids: ["pri_audit"], features: ["audit"] },
};

let serial = 0;

/** An event of the org's subscription to a price, newer than any before it. */
export function subscription(org, price, changes = {}) {
  const [id, at] = [Buffer.from(org).toString("hex"), new Date(Date.parse("2026-01-01") + ++serial).toISOString()];
  const items = [{ quantity: 3, price: { id: price, billing_cycle: { interval: "month", frequency: 1 } } }];
  const data = { id: `sub_${id}_${price}`, customer_id: `ctm_${id}`, status: "active", items, updated_at: at };
  const event = { event_id: `evt_${serial}`, event_type: "subscription.updated", occurred_at: at };
  return { ...event, data: { ...data, custom_data: { org_id: org }, ...changes } };
}

export const CANCELED = { status: "canceled" };

export function endingIn(ms) {
  return { scheduled_change: { action: "cancel", effective_at: new Date(Date.now() + ms).toISOString() } };
}

export async function eventually(find) {
  for (const deadline = performance.now() + 60 * SECOND; performance.now() < deadline; await sleep(10)) {
    const found = await find();
    if (found) return found;
  }
  throw new Error(`It never happened: ${find}`);
}

export const brief = ({ active, plan, source }) => [active, plan, source];

class Relay {
  /** The paths asked for. */
  requests = [];
  /** Answers in place of Paidup. */
  instead;
  #hold;
  #server;

  async start(target) {
    this.#server = createServer(async (request, response) => {
      this.requests.push(request.url);
      if (this.instead) return this.instead(response);
      const [hold, body] = [this.#hold, (await text(request)) || undefined];
      this.#hold = undefined;
      const headers = { Authorization: request.headers.authorization, Connection: "close" };
      const reply = await fetch(target + request.url, { method: request.method, headers, body }).catch(() => null);
      if (!reply) return response.destroy();
      const content = await reply.text();
      if (hold) await new Promise((release) => hold(release));
      response.writeHead(reply.status).end(content);
    });
    await once(this.#server.listen(0, "127.0.0.1"), "listening");
    this.url = `http://127.0.0.1:${this.#server.address().port}`;
  }

  /** Holds back the next reply. Once Paidup has made it, this gives the function that lets it go. */
  holdNext() {
    return new Promise((held) => (this.#hold = held));
  }

  stop() {
    this.#server?.close().closeAllConnections();
  }
}

export async function world(t) {
  const [server, relay, paddle, receiver] = [new Server(), new Relay(), new Mock(), new Mock()];
  t.after(async () => {
    await server.remove();
    for (const it of [relay, paddle, receiver]) it.stop();
  });
  await Promise.all([paddle.start(), receiver.start()]);
  paddle.answer = () => ({ status: 404, body: {} });
  const start = () => server.start(paddle.settings);
  await start();
  await relay.start(server.url);
  await server.admin("PUT", "/apps/teams", {});
  for (const [name, plan] of Object.entries(PLANS)) await server.admin("PUT", `/apps/teams/plans/${name}`, plan);
  await server.admin("PUT", "/apps/notes", { price_ids: ["pri_notes"] });
  const { id: keyId, key } = await server.admin("POST", "/keys", { name: "test", scope: "access" });

  // The client's clock moves only when a test says so, however busy the machine is.
  let now = Date.now();
  t.mock.method(Date, "now", () => now);
  const errors = [];
  const defaults = { url: relay.url, key, app: "teams", timeoutMs: 60 * SECOND, onError: (it) => errors.push(it) };

  return {
    server,
    relay,
    paddle,
    errors,
    key,
    start,
    client: (options) => new Client({ ...defaults, ...options }),
    pass: (ms) => (now += ms),
    revokeKey: () => server.admin("DELETE", `/keys/${keyId}`),

    /** Adds a channel. `next` waits for its next message. */
    async channel(settings = {}) {
      const path = `/${++serial}`;
      const channel = { kind: "http", url: receiver.url + path, events: ["access.changed"], ...settings };
      const { id, secret } = await server.admin("POST", "/channels", channel);
      let taken = 0;
      const next = async () => {
        const { body, headers } = await eventually(
          () => receiver.requests.filter((it) => it.url.pathname === path)[taken],
        );
        taken += 1;
        return [body, headers];
      };
      return { id, secret, next };
    },

    /** From now on Paddle has the org's payment for a price, and no webhook tells of it. */
    paddleHas(org, price, status = "completed") {
      const { data } = subscription(org, price);
      const totals = { total: "900", grand_total: "900" };
      const transaction = {
        ...data,
        id: "txn_1",
        status,
        origin: "api",
        subscription_id: data.id,
        details: { totals },
      };
      const customer = { id: data.customer_id, email: `${org}@example.com`, updated_at: data.updated_at };
      const entities = {
        "/transactions/txn_1": transaction,
        "/transactions": [transaction],
        "/subscriptions": [data],
        "/adjustments": [],
        [`/customers/${customer.id}`]: customer,
      };
      paddle.answer = ({ url }) => ({
        status: url.pathname in entities ? 200 : 404,
        body: { data: entities[url.pathname] },
      });
    },
  };
}
