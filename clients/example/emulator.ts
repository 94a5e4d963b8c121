// Starts an emulator that sells the app's plans. With a real Paddle, the amounts are set in its dashboard.

import { type Emulator, startEmulator, type StartOptions } from "paidup/testing";

/** A month's price in cents. A year costs ten months. */
const MONTHLY: Record<string, number> = { pro: 1200, team: 2000 };

export async function startPlanner(options: StartOptions = {}): Promise<Emulator> {
  const emulator = await startEmulator({ ...options, catalog: new URL("catalog.toml", import.meta.url) });
  await setPrices(emulator);
  return emulator;
}

export async function setPrices(emulator: Emulator, { trialDays }: { trialDays?: number } = {}): Promise<void> {
  for (const { plan_key, price_ids } of await emulator.client.billing.plans()) {
    const [amount, [month, year]] = [MONTHLY[plan_key] ?? 1000, price_ids];
    if (month) await emulator.setPrice(month, { amount, interval: "month", trialDays });
    if (year) await emulator.setPrice(year, { amount: amount * 10, interval: "year", trialDays });
  }
}
