// Reads { secret, headers, body } and prints the payload if the reference library verifies it, else null.
import process from "node:process";
import { json } from "node:stream/consumers";

import { Webhook } from "standardwebhooks";

const { secret, headers, body } = await json(process.stdin);

function verified() {
  try {
    return new Webhook(secret).verify(body, headers);
  } catch {
    return null;
  }
}

process.stdout.write(JSON.stringify(verified()));
