// A stand-in for Paddle's API on a free loopback port. It reads and updates subscriptions, as slowly as it is told to.
import { once } from "node:events";
import { createServer, type IncomingMessage } from "node:http";
import type { AddressInfo } from "node:net";
import { text } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import type { Subscription } from "./events.ts";

interface Update {
  items: { price_id: string; quantity: number }[];
}

export class Paddle {
  /** How long it holds each request. */
  replyMs = 0;
  /** How many requests it is holding. */
  holding = 0;
  /** By id. */
  readonly subscriptions = new Map<string, Subscription>();
  /** The subscription's id, for each update. */
  readonly updated: string[] = [];
  readonly #server = createServer((request, response) => {
    this.#answer(request).then(
      ([status, body]) => response.writeHead(status, { "Content-Type": "application/json" }).end(JSON.stringify(body)),
      () => response.destroy(),
    );
  });

  static async start(): Promise<Paddle> {
    const paddle = new Paddle();
    await once(paddle.#server.listen(0, "127.0.0.1"), "listening");
    return paddle;
  }

  /** What points `paidup serve` here. */
  get flags(): string[] {
    const { port } = this.#server.address() as AddressInfo;
    return [`--paddle-api-url=http://127.0.0.1:${port}`, "--paddle-api-key=pdl_live_apikey_bench"];
  }

  stop(): void {
    this.#server.close().closeAllConnections();
  }

  async #answer(request: IncomingMessage): Promise<[number, object]> {
    const body = await text(request);
    this.holding++;
    await sleep(this.replyMs);
    this.holding--;
    const [, kind, id, action] = new URL(request.url ?? "", "http://127.0.0.1").pathname.split("/");
    // Such as the events that a sync asks for.
    if (!id) return [200, { data: [], meta: { pagination: { has_more: false } } }];
    const subscription = kind === "subscriptions" && !action && this.subscriptions.get(id);
    if (!subscription) return [404, { error: { type: "request_error", code: "not_found", detail: "Not found." } }];
    if (request.method === "PATCH") this.#update(subscription, JSON.parse(body) as Update);
    return [200, { data: subscription }];
  }

  #update(subscription: Subscription, { items }: Update): void {
    subscription.items = items.flatMap(({ price_id, quantity }) =>
      subscription.items.filter(({ price }) => price.id === price_id).map((item) => ({ ...item, quantity })),
    );
    subscription.updated_at = new Date().toISOString();
    this.updated.push(subscription.id);
  }
}
