// What a test gets: the real binary on its emulator, a relay in front of it that can misbehave, and a clock.

import assert from "node:assert/strict";
import { once } from "node:events";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import { Paidup } from "paidup";
import { startEmulator } from "paidup/testing";
import { Mock } from "../../../end2end/support/mock.js";

export const [SECOND, HOUR, DAY] = [1_000, 3_600_000, 86_400_000];
export const CATALOG = new URL("catalog.toml", import.meta.url);

/** Calls the emulator as Paddle's API, and gives the reply's `data`. */
export async function askPaddle({ paddle }, method, path, body) {
  const headers = { Authorization: `Bearer ${paddle.key}`, "Content-Type": "application/json" };
  const reply = await fetch(paddle.url + path, { method, headers, body: JSON.stringify(body) });
  const { data, error } = await reply.json();
  assert.ok(reply.ok, `${method} ${path}: ${JSON.stringify(error)}`);
  return data;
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
      if (reply.headers.has("Retry-After")) response.setHeader("Retry-After", reply.headers.get("Retry-After"));
      response.writeHead(reply.status).end(content);
    });
    await once(this.#server.listen(0, "127.0.0.1"), "listening");
    this.url = `http://127.0.0.1:${this.#server.address().port}`;
  }

  /** Holds back the next reply. Once Paidup has made it, this gives the function that lets it go. */
  holdNext() {
    return new Promise((held) => (this.#hold = held));
  }

  /** Drops every request until `instead` is cleared. */
  cut() {
    this.instead = (response) => response.destroy();
  }

  stop() {
    this.#server?.close().closeAllConnections();
  }
}

export async function world(t) {
  const emulator = await startEmulator({ catalog: CATALOG, env: { PAIDUP_CHANNEL_ALLOW: "127.0.0.0/8" } });
  const [relay, receiver] = [new Relay(), new Mock()];
  t.after(async () => {
    await emulator.stop();
    for (const it of [relay, receiver]) it.stop();
  });
  await Promise.all([relay.start(emulator.url), receiver.start()]);

  // The client's clock moves only when a test says so, however busy the machine is.
  let now = Date.now();
  t.mock.method(Date, "now", () => now);
  const errors = [];
  const defaults = { url: relay.url, key: emulator.key, app: "teams", timeoutMs: 60 * SECOND };
  const paddle = (...request) => askPaddle(emulator, ...request);

  /** Buys three of a price. It goes around Paidup's checkout, which won't sell an org a second plan. */
  async function buy(org, price, { endsIn, email = `${Buffer.from(org).toString("hex")}@example.com` } = {}) {
    const order = { items: [{ price_id: price, quantity: 3 }], custom_data: { org_id: org } };
    const payment = await emulator.pay((await paddle("POST", "/transactions", order)).id, { email });
    if (endsIn) {
      const [path, next_billed_at] = [`/subscriptions/${payment.subscriptionId}`, new Date(now + endsIn)];
      await paddle("PATCH", path, { next_billed_at, proration_billing_mode: "do_not_bill" });
      await paddle("POST", `${path}/cancel`, { effective_from: "next_billing_period" });
    }
    return payment;
  }

  return {
    emulator,
    relay,
    errors,
    buy,
    client: (options) => new Paidup({ ...defaults, onError: (it) => errors.push(it), ...options }),
    pass: (ms) => (now += ms),
    cancel: ({ subscriptionId }) =>
      paddle("POST", `/subscriptions/${subscriptionId}/cancel`, { effective_from: "immediately" }),

    /** A purchase that no webhook tells of. It gives the transaction's id. */
    async buyUnheard(org, price, options) {
      await emulator.setDelivery("dropped");
      const { transactionId } = await buy(org, price, options);
      await emulator.setDelivery("normal");
      return transactionId;
    },

    /** Adds a channel. `next` waits for its next message, or for the next in which `teams` is on a plan. */
    async channel(settings = {}) {
      const channel = { kind: "http", url: receiver.url, events: ["access.changed"], environment: "test", ...settings };
      const { id, secret } = await emulator.admin("POST", "/channels", channel);
      let taken = 0;
      const next = async (plan) => {
        const { body, headers } = await eventually(() => receiver.requests[taken]);
        taken += 1;
        return !plan || JSON.parse(body).data.apps.teams?.plan === plan ? [body, headers] : next(plan);
      };
      return { id, secret, next };
    },
  };
}
