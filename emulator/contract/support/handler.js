// An emulator that forwards to a seller's handler, which reads each webhook with the SDK.
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";
import { Paddle } from "@paddle/paddle-node-sdk";
import { startEmulator } from "./emulator.js";
import { Shop } from "./shop.js";

/** Each entry of `handler.received` has `json`, and either the SDK's `event` or its `error`. */
export async function startForwarding(t) {
  const secret = `pdl_ntfset_${randomUUID()}`;
  const handler = { received: [], status: 200 };
  const server = createServer(async (request, response) => {
    const [body, signature] = [await text(request), request.headers["paddle-signature"]];
    const read = await paddle.webhooks.unmarshal(body, secret, signature).then(
      (event) => ({ event }),
      (error) => ({ error }),
    );
    handler.received.push({ json: JSON.parse(body), body, signature, ...read });
    response.writeHead(handler.status).end();
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  t.after(() => server.close().closeAllConnections());

  const url = `http://127.0.0.1:${server.address().port}/webhooks`;
  const emulator = await startEmulator("--forward", url, "--forward-secret", secret);
  t.after(() => emulator.stop());
  const paddle = new Paddle(emulator.key, { environment: emulator.api });
  return { emulator, paddle, handler, shop: new Shop(paddle, emulator) };
}
