// What is measured, in order. Every answer is checked, so that a wrong one can't pass for a fast one.
import assert from "node:assert/strict";
import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { accessChecks } from "./checks.ts";
import type { Database } from "./databases.ts";
import { EVENTS_PER_ACCOUNT, history, traffic } from "./events.ts";
import type { Throughput } from "./load.ts";
import type { Paidup } from "./paidup.ts";
import { listedOrgs, projected, standings } from "./standings.ts";
import { medianMilliseconds } from "./statistics.ts";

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

export function throughputFigures(when: string, { perSecond, p50, p99 }: Throughput): Figures {
  return {
    [`Deliveries a second, ${when}`]: perSecond,
    [`Reply time, ${when}: p50 (ms)`]: p50,
    [`Reply time, ${when}: p99 (ms)`]: p99,
  };
}

/** Waits, for up to five minutes, until background indexing stops growing the database. */
export async function settle(database: Database): Promise<void> {
  for (let waits = 0, before = -1; waits < 150 && before !== database.bytes(); waits++) {
    before = database.bytes();
    await sleep(2_000);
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
  };
}

async function largeAccount(paidup: Paidup, events: number): Promise<Figures> {
  const orgId = randomUUID();
  await paidup.deliver(history(orgId, events));
  const time = (asks: number): Promise<number> => medianMilliseconds(Array<string>(asks).fill(orgId), (id) => checkAccess(paidup, id));
  const name = `Access check, account of ${events.toLocaleString("en")} events`;
  return { [`${name}: the first (ms)`]: await time(1), [`${name}: later ones (ms)`]: await time(SAMPLES) };
}

/** Each account is in memory whole while it is read, so this is where memory peaks. */
async function largeAccountsAtOnce(paidup: Paidup, accounts: number, events: number): Promise<void> {
  const orgIds = Array.from({ length: accounts }, () => randomUUID());
  for (const orgId of orgIds) await paidup.deliver(history(orgId, events));
  async function showPage(orgId: string): Promise<void> {
    const page = await paidup.get<Pick<Page, "pagination">>(`/api/admin/platform/account?org_id=${orgId}`);
    assert.equal(page.pagination.total, events);
  }
  await Promise.all(orgIds.flatMap((orgId) => [checkAccess(paidup, orgId), showPage(orgId)]));
}

/** Stops `paidup` at the end, which folds SQLite's write-ahead log into its file. */
export async function measure(paidup: Paidup, database: Database, rows: number, directory: string): Promise<Figures> {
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
  await projected(paidup, Math.ceil(rows / EVENTS_PER_ACCOUNT));
  await settle(database);

  progress("reading");
  Object.assign(figures, await reads(paidup));
  progress("standings");
  const orgIds = await listedOrgs(paidup);
  Object.assign(figures, await standings(paidup, database, orgIds, directory));
  progress("access checks");
  Object.assign(figures, await accessChecks(paidup, orgIds));
  progress("receiving when full");
  Object.assign(figures, throughputFigures("full", await paidup.deliver(traffic(BURST))));
  progress("large accounts");
  Object.assign(figures, await largeAccount(paidup, 1_000), await largeAccount(paidup, 10_000));
  figures["Peak memory before eight large accounts are read at once (MiB)"] = paidup.peakMebibytes();
  await largeAccountsAtOnce(paidup, 8, 10_000);

  assert.equal(await total(paidup, ""), paidup.delivered, "The log lacks deliveries that were answered 200");
  await settle(database);
  figures["Peak memory over the whole run (MiB)"] = paidup.peakMebibytes();
  await paidup.stop();
  figures["Bytes on disk per event"] = database.bytes() / paidup.delivered;
  return figures;
}
