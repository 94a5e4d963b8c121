// The app that an `http` channel sends to, on a free loopback port.
import { once } from "node:events";
import { createServer, type IncomingHttpHeaders } from "node:http";
import type { AddressInfo } from "node:net";
import { Webhook } from "standardwebhooks";

interface Received {
  headers: IncomingHttpHeaders;
  body: Buffer;
}

export class Receiver {
  /** When the last new message arrived, by `performance.now()`. */
  lastReceivedAt = NaN;
  /** How long it takes to answer. */
  replyMs = 0;
  /** Whether messages are kept for `count` and `messages`. */
  keeps = true;
  /** By the org whose `access.changed` is awaited. */
  readonly #awaited = new Map<string, () => void>();
  /** By `webhook-id`, because a message may come twice. */
  readonly #received = new Map<string, Received>();
  readonly #server = createServer((request, response) => {
    const chunks: Buffer[] = [];
    request.on("data", (chunk: Buffer) => chunks.push(chunk));
    request.on("end", () => {
      this.#store({ headers: request.headers, body: Buffer.concat(chunks) });
      const reply = (): void => void response.writeHead(204).end();
      if (this.replyMs > 0) setTimeout(reply, this.replyMs);
      else reply();
    });
  });

  static async start(): Promise<Receiver> {
    const receiver = new Receiver();
    await once(receiver.#server.listen(0, "127.0.0.1"), "listening");
    return receiver;
  }

  get url(): string {
    return `http://127.0.0.1:${(this.#server.address() as AddressInfo).port}/`;
  }

  get count(): number {
    return this.#received.size;
  }

  /** Fails on a bad signature. Verifying and parsing wait until now, because on arrival they would delay the load. */
  messages(secret: string): unknown[] {
    const webhook = new Webhook(secret);
    return [...this.#received.values()].map(({ headers, body }) => webhook.verify(body, headers as Record<string, string>));
  }

  /** Settles when an `access.changed` about the org arrives. */
  toldOf(orgId: string): Promise<void> {
    return new Promise((resolve) => this.#awaited.set(orgId, resolve));
  }

  stop(): void {
    this.#server.close().closeAllConnections();
  }

  #store(message: Received): void {
    for (const [orgId, resolve] of this.#awaited) {
      if (message.body.includes(orgId) && message.body.includes('"access.changed"') && this.#awaited.delete(orgId)) resolve();
    }
    const id = String(message.headers["webhook-id"]);
    if (!this.keeps || this.#received.has(id)) return;
    this.#received.set(id, message);
    this.lastReceivedAt = performance.now();
  }
}
