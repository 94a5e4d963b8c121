// Serves a handler on loopback, in place of a framework.

import { once } from "node:events";
import { createServer, type IncomingMessage } from "node:http";
import type { AddressInfo } from "node:net";
import { buffer } from "node:stream/consumers";
import type { Handler } from "./app.ts";
import { notice } from "./pages.ts";

export interface Site {
  url: string;
  close(): void;
}

/** Port 0 takes any free one. */
export async function serve(handler: Handler, port = 0): Promise<Site> {
  const server = createServer(async (incoming, outgoing) => {
    const response = await requestOf(incoming)
      .then(handler)
      .catch((error) => {
        console.error(error);
        return notice("Something went wrong.", 500);
      });
    outgoing.writeHead(response.status, Object.fromEntries(response.headers)).end(await response.text());
  });
  await once(server.listen(port, "127.0.0.1"), "listening");
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    close: () => server.close().closeAllConnections(),
  };
}

async function requestOf(incoming: IncomingMessage): Promise<Request> {
  const { method, headers, url = "/" } = incoming;
  const body = method === "POST" ? new Uint8Array(await buffer(incoming)) : undefined;
  return new Request(`http://localhost${url}`, { method, headers: headers as Record<string, string>, body });
}
