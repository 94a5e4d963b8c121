// Reads { merchantId, privateKey, timestamp, request } and prints what Waffo's SDK would send for that query then.
import process from "node:process";
import { json } from "node:stream/consumers";

import { WaffoPancake } from "@waffo/pancake-ts";

const { merchantId, privateKey, timestamp, request } = await json(process.stdin);

Date.now = () => Number(timestamp) * 1000;

async function record(url, { method, headers, body }) {
  process.stdout.write(JSON.stringify({ url, method, headers, body }));
  return globalThis.Response.json({ data: {} });
}

await new WaffoPancake({ merchantId, privateKey, fetch: record }).graphql.query(request);
