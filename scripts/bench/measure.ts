// What is measured, in order. Every answer is checked, so that a wrong one can't pass for a fast one.
import assert from "node:assert/strict";
import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import type { Database } from "./databases.ts";
import { history, traffic } from "./events.ts";
import type { Throughput } from "./load.ts";
import type { Paidup } from "./paidup.ts";
import { median } from "./statistics.ts";

export const BURST = 20_000;
export const SAMPLES = 21;
const WARM_UP = 2_000;
export const FEWEST_ROWS = WARM_UP + BURST;

/** A figure for each row of the table. */
export type Figures = Record<string, number>;

interface Row {
  org_id: string;
  subscription_id: string;
}

interface Page {
  logs: Row[];
  pagination: { total: number };
}

const list = (paidup: Paidup, query: string): Promise<Page> => paidup.get(`/api/admin/platform/paddle-webhooks?${query}`);
const total = async (paidup: Paidup, query: string): Promise<number> => (await list(paidup, query)).pagination.total;

async function checkAccess(paidup: Paidup, orgId: string): Promise<void> {
  const access = await paidup.get<{ active: boolean }>(`/api/access?org_id=${orgId}`);
  assert.ok(access.active, `${orgId} has no access`);
}

async function medianMilliseconds<Input>(inputs: Input[], ask: (input: Input) => Promise<void>): Promise<number> {
  const times: number[] = [];
  for (const input of inputs) {
    const start = performance.now();
    await ask(input);
    times.push(performance.now() - start);
  }
  return median(times);
}

function throughputFigures(when: string, { perSecond, p50, p99 }: Throughput): Figures {
  return {
    [`Deliveries a second, ${when}`]: perSecond,
    [`Reply time, ${when}: p50 (ms)`]: p50,
    [`Reply time, ${when}: p99 (ms)`]: p99,
  };
}

/** Waits, for up to five minutes, until background indexing stops growing the database. */
async function settle(database: Database): Promise<void> {
  for (let waits = 0, before = -1; waits < 60 && before !== database.bytes(); waits++) {
    before = database.bytes();
    await sleep(5_000);
  }
  database.maintain();
}

async function reads(paidup: Paidup): Promise<Figures> {
  const rows: Row[] = [];
  for (let sample = 0; sample < SAMPLES; sample++) {
    const page = 1 + Math.floor((sample * paidup.delivered) / SAMPLES);
    rows.push(...(await list(paidup, `limit=1&page=${page}`)).logs);
  }
  assert.equal(rows.length, SAMPLES);
  const time = (ask: (row: Row) => Promise<void>): Promise<number> => medianMilliseconds(rows, ask);
  const search = async (text: string): Promise<void> => assert.ok(await total(paidup, `q=${text}`), `${text} not found`);
  return {
    "First page with totals (ms)": await time(async () => assert.equal(await total(paidup, ""), paidup.delivered)),
    "Search for a whole id (ms)": await time((row) => search(row.subscription_id)),
    "Search for part of an id (ms)": await time((row) => search(row.subscription_id.slice(12, 22))),
    "A rare filter (ms)": await time(async () => assert.equal(await total(paidup, "signatureStatus=invalid"), 0)),
    "Access check (ms)": await time((row) => checkAccess(paidup, row.org_id)),
  };
}

async function largeAccount(paidup: Paidup, events: number): Promise<Figures> {
  const orgId = randomUUID();
  await paidup.deliver(history(orgId, events));
  const time = await medianMilliseconds(Array<string>(SAMPLES).fill(orgId), (id) => checkAccess(paidup, id));
  return { [`Access check, account of ${events.toLocaleString("en")} events (ms)`]: time };
}

/** Stops `paidup` at the end, which folds SQLite's write-ahead log into its file. */
export async function measure(paidup: Paidup, database: Database, rows: number): Promise<Figures> {
  const progress = (step: string): void => console.error(`==> ${database.name}: ${step}`);

  progress("receiving when empty");
  await paidup.deliver(traffic(WARM_UP));
  const figures = throughputFigures("empty", await paidup.deliver(traffic(BURST)));
  figures["Peak memory while receiving (MiB)"] = paidup.peakMebibytes();

  while (paidup.delivered < rows) {
    progress(`filling, ${paidup.delivered} of ${rows}`);
    await paidup.deliver(traffic(Math.min(BURST, rows - paidup.delivered)));
  }
  progress("waiting for background work");
  await settle(database);

  progress("reading");
  Object.assign(figures, await reads(paidup));
  progress("receiving when full");
  Object.assign(figures, throughputFigures("full", await paidup.deliver(traffic(BURST))));
  progress("large accounts");
  Object.assign(figures, await largeAccount(paidup, 1_000), await largeAccount(paidup, 10_000));

  assert.equal(await total(paidup, ""), paidup.delivered, "The log lacks deliveries that were answered 200");
  await settle(database);
  figures["Peak memory over the whole run (MiB)"] = paidup.peakMebibytes();
  await paidup.stop();
  figures["Bytes on disk per event"] = database.bytes() / paidup.delivered;
  return figures;
}
