// Reads { publicKey, deliveries: [{ header, body }] } and prints whether Waffo's SDK accepts each delivery.
import process from "node:process";
import { json } from "node:stream/consumers";

import { verifyWebhook } from "@waffo/pancake-ts";

const { publicKey, deliveries } = await json(process.stdin);

function accepts({ header, body }) {
  try {
    verifyWebhook(body, header, { publicKey });
    return true;
  } catch {
    return false;
  }
}

process.stdout.write(JSON.stringify(deliveries.map(accepts)));
