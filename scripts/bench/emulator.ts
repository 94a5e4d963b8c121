// What a seller's tests wait for: the emulator's start, a purchase, and a year on its clock.
import assert from "node:assert/strict";
import type { Figures } from "./measure.ts";
import { ADMIN, type Paidup } from "./paidup.ts";
import { median, quantile } from "./statistics.ts";

const SUBSCRIPTIONS = 100;
/** Twelve months, whether or not they hold a leap day. */
const DAYS = 366;

interface Log {
  logs: { transaction_id: string }[];
}

async function milliseconds(work: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

/** How many different payments came through Paidup's webhook route. */
async function paymentsReceived(paidup: Paidup): Promise<number> {
  const query = "eventType=transaction.completed&signatureStatus=valid&limit=100";
  const ids = new Set<string>();
  for (let page = 1; ; page++) {
    const { logs } = await paidup.get<Log>(`${ADMIN}/paddle-webhooks?${query}&page=${page}`);
    for (const { transaction_id } of logs) ids.add(transaction_id);
    if (logs.length < 100) return ids.size;
  }
}

export async function measureEmulator(start: () => Promise<Paidup>): Promise<Figures> {
  const starting = performance.now();
  const paidup = await start();
  await paidup.get("/emulator/clock");
  const ready = performance.now() - starting;

  await paidup.put(`${ADMIN}/apps/notes`, {});
  await paidup.put(`${ADMIN}/apps/notes/plans/pro`, { price_ids: ["pri_pro"] });
  await paidup.put("/emulator/prices/pri_pro", { amount: "1200", interval: "month" });
  const orgIds = Array.from({ length: SUBSCRIPTIONS }, (_, number) => `org_${number}`);
  const times: number[] = [];
  for (const orgId of orgIds) {
    times.push(await milliseconds(() => paidup.post("/emulator/subscribe", { appKey: "notes", orgId, plan: "pro" })));
  }
  assert.equal(await paymentsReceived(paidup), SUBSCRIPTIONS);

  const year = await milliseconds(() => paidup.post("/emulator/clock", { advance_days: DAYS }));
  assert.equal((await paymentsReceived(paidup)) - SUBSCRIPTIONS, 12 * SUBSCRIPTIONS, "Renewals are missing");
  for (const orgId of orgIds) {
    const { entitlements } = await paidup.get<{ entitlements: { reason: string }[] }>(`/api/access?org_id=${orgId}`);
    assert.deepEqual(entitlements.map(({ reason }) => reason), ["active"], orgId);
  }
  await paidup.stop();

  return {
    "Emulator: ready, on a new database (ms, target under 1,000)": ready,
    "Emulator: a subscribe, p50 (ms, target under 50)": median(times),
    "Emulator: a subscribe, p99 (ms)": quantile(times, 0.99),
    [`Emulator: a year of monthly renewals for ${SUBSCRIPTIONS} subscriptions (s, target under 10)`]: year / 1000,
  };
}
