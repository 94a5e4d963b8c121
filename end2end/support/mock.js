import { once } from "node:events";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";

/** A loopback server that is a channel's target, or a Paddle that fails. Set `answer` to change its replies. */
export class Mock {
  url;
  requests = [];
  answer = () => ({ status: 200, body: "ok" });

  #server = createServer(async (incoming, outgoing) => {
    const request = { url: new URL(incoming.url, this.url), headers: incoming.headers, body: await text(incoming) };
    this.requests.push(request);
    const { status, body } = this.answer(request);
    outgoing.writeHead(status).end(typeof body === "string" ? body : JSON.stringify(body));
  });

  async start() {
    await once(this.#server.listen(0, "127.0.0.1"), "listening");
    this.url = `http://127.0.0.1:${this.#server.address().port}`;
  }

  stop() {
    this.#server.close().closeAllConnections();
  }

  /** The settings under which Paidup takes this for Paddle, and may send it messages. */
  get settings() {
    return {
      PADDLE_API_KEY: "pdl_live_apikey_of_the_stand_in",
      PADDLE_API_URL: this.url,
      PAIDUP_SYNC_INTERVAL: "0",
      PAIDUP_CHANNEL_ALLOW: "127.0.0.0/8",
    };
  }
}
