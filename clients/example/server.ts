// Runs the app against the Paidup at PAIDUP_URL, or else against an emulator of its own.

import { randomUUID } from "node:crypto";
import { Paidup } from "paidup";
import { createApp } from "./app.ts";
import { startPlanner } from "./emulator.ts";
import { type Handler, serve } from "./http.ts";
import { notice } from "./pages/html.ts";

const { PAIDUP_URL: url, PAIDUP_KEY: key, PAIDUP_WEBHOOK_SECRET: webhookSecret, PORT = "4000" } = process.env;

async function emulate(siteUrl: string): Promise<Paidup> {
  const emulator = await startPlanner({ successUrl: `${siteUrl}/success` });
  const login = { email: "admin@example.com", password: randomUUID() };
  await emulator.admin("POST", "/users", { ...login, role: "superadmin" });
  console.log(`PAIDUP_URL is not set, so this runs on an emulator. No money moves, and nothing is kept.
To move its clock, fail a card or drop webhooks, sign in to its panel.
  Panel:     ${emulator.url}/emulator
  Email:     ${login.email}
  Password:  ${login.password}
`);
  return emulator.client;
}

try {
  // It listens first, because the emulator needs the success page's address.
  let app: Handler = () => notice("The app is still starting.", 503);
  const site = await serve((request) => app(request), Number(PORT));
  app = createApp(url || key ? new Paidup({ url, key, webhookSecret, app: "planner" }) : await emulate(site.url));
  console.log(`The example is listening on ${site.url}`);
} catch (error) {
  console.error(`The example can't start: ${(error as Error).message}`);
  process.exit(1);
}
