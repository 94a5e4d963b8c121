// What a framework would do: serve on loopback, read forms, and spot those that another site sent.

import { once } from "node:events";
import { createServer, type IncomingMessage } from "node:http";
import type { AddressInfo } from "node:net";
import { buffer } from "node:stream/consumers";
import { notice } from "./pages/html.ts";

export type Handler = (request: Request) => Response | Promise<Response>;

/** By method and path, as in "GET /pricing". */
export type Routes = Record<string, Handler>;

export interface Site {
  url: string;
  close(): void;
}

/** A POST's body, or else the address's query. */
export async function formOf(request: Request): Promise<Record<string, string>> {
  const fields = request.method === "POST" ? await request.text() : new URL(request.url).search;
  return Object.fromEntries(new URLSearchParams(fields));
}

/** A browser sends one of these headers with a POST, and no page can forge them. A server sends neither. */
export function isFromAnotherSite({ headers, url }: Request): boolean {
  const [site, origin] = [headers.get("sec-fetch-site"), headers.get("origin")];
  if (site) return site !== "same-origin";
  return origin !== null && !(URL.canParse(origin) && new URL(origin).host === new URL(url).host);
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
  const address = `http://${headers.host ?? "localhost"}${url}`;
  return new Request(address, { method, headers: headers as Record<string, string>, body });
}
