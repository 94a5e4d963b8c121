// A Cloudflare Worker whose requests all share one client. workers.test.js fills in SETTINGS.

/* global SETTINGS */
import { MemoryStore, Paidup } from "../src/index.ts";

const memory = new MemoryStore();
// As with KV, each call waits for something that belongs to its own request.
const later = () => new Promise((resolve) => setTimeout(resolve, 5));
const store = {
  get: (key) => later().then(() => memory.get(key)),
  set: (key, value) => later().then(() => memory.set(key, value)),
};
const paidup = new Paidup({ ...SETTINGS, store, onError() {} });
let abandon;

const routes = {
  access: (org) => paidup.access(org),
  cancel: (org) => paidup.billing.cancel(org, { when: "now" }),
  verify: async (_, request) => paidup.verify(await request.text(), request.headers),

  /** Starts a check, and replies without it once `/abandon` is called. The runtime then drops the check. */
  async start(org) {
    abandon = false;
    paidup.access(org);
    while (!abandon) await later();
    return {};
  },
  abandon: async () => (abandon = true),
};

export default {
  async fetch(request) {
    const [, route, org] = new URL(request.url).pathname.split("/");
    return Response.json(await routes[route](org, request));
  },
};
