// Serves the routes on loopback, in place of a framework.

import { createServer, type IncomingMessage } from "node:http";
import type { AddressInfo } from "node:net";
import { buffer } from "node:stream/consumers";
import { routes } from "./app.ts";
import { notice } from "./pages.ts";

async function respond(incoming: IncomingMessage): Promise<Response> {
  const { method, headers } = incoming;
  const url = new URL(incoming.url ?? "/", "http://localhost");
  const route = routes[`${method} ${url.pathname}`];
  if (!route) return notice("There is no such page.", 404);
  const body = method === "POST" ? new Uint8Array(await buffer(incoming)) : undefined;
  return route(new Request(url, { method, headers: headers as Record<string, string>, body }));
}

const server = createServer(async (incoming, outgoing) => {
  const response = await respond(incoming).catch((error) => {
    console.error(error);
    return notice("Something went wrong.", 500);
  });
  outgoing.writeHead(response.status, Object.fromEntries(response.headers)).end(await response.text());
});

server.listen(Number(process.env.PORT ?? 4000), "127.0.0.1", () => {
  console.log(`The example is listening on http://127.0.0.1:${(server.address() as AddressInfo).port}`);
});
