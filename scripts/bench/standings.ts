// Every account at once: the list, recomputing all of them, and comparing them with a table.
import assert from "node:assert/strict";
import { randomUUID } from "node:crypto";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import type { Database } from "./databases.ts";
import { history, SEATS_PRICE } from "./events.ts";
import { type Figures, SAMPLES } from "./measure.ts";
import { ADMIN, type Paidup } from "./paidup.ts";
import { medianMilliseconds } from "./statistics.ts";

const DEADLINE_MS = 20 * 60_000;
/** What an upgrade starts from. */
const CLEAR_STANDINGS = `delete from paidup_standings; delete from standing_documents; delete from standing_classes;
  delete from standing_ends; delete from paidup_subscriptions; delete from paidup_changes;
  delete from state where name = 'projector'`;

interface Page {
  total: number;
  percent_projected: number | null;
}

const list = (paidup: Paidup, query: string): Promise<Page> => paidup.get(`${ADMIN}/standings?${query}`);

async function seconds(work: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  await work();
  return (performance.now() - start) / 1000;
}

/** Waits until that many accounts match, and nothing is being recomputed. */
export async function projected(paidup: Paidup, accounts: number, query = ""): Promise<void> {
  for (const deadline = Date.now() + DEADLINE_MS; Date.now() < deadline; await sleep(250)) {
    const page = await list(paidup, `limit=1&${query}`);
    if (page.total >= accounts && page.percent_projected === null) return;
  }
  assert.fail(`Fewer than ${accounts} accounts were projected`);
}

export async function listedOrgs(paidup: Paidup): Promise<string[]> {
  const lines = (await paidup.text(`${ADMIN}/standings/export.csv`)).trim().split("\r\n");
  return lines.slice(1).map((line) => line.slice(0, line.indexOf(",")));
}

/** The longest that a new account took to be listed, of one every few seconds until `work` is done. */
async function worstListingLag(paidup: Paidup, orgIds: string[], work: Promise<unknown>): Promise<number> {
  const done = work.then(() => true);
  let slowest = 0;
  do {
    const orgId = randomUUID();
    orgIds.push(orgId);
    const listed = async (): Promise<void> => {
      await paidup.deliver(history(orgId, 1));
      do await sleep(100);
      while ((await list(paidup, `q=${orgId}`)).total === 0);
    };
    slowest = Math.max(slowest, await seconds(listed));
  } while (!(await Promise.race([done, sleep(5_000, false)])));
  return slowest;
}

export async function standings(paidup: Paidup, database: Database, orgIds: string[], directory: string): Promise<Figures> {
  const accounts = orgIds.length;
  const samples = Array.from({ length: SAMPLES }, (_, sample) => orgIds[Math.floor((sample * accounts) / SAMPLES)] ?? "");
  const figures: Figures = {
    "Accounts: first page with counts (ms)": await medianMilliseconds(samples, async () => {
      assert.equal((await list(paidup, "")).total, accounts);
    }),
    "Accounts: search by part (ms)": await medianMilliseconds(samples, async (orgId) => {
      assert.ok((await list(paidup, `q=${orgId.slice(4, 14)}`)).total > 0);
    }),
  };

  database.execute(`begin; update counters set last_seq = last_seq; ${CLEAR_STANDINGS}; commit`);
  figures["A first projection (s)"] = await seconds(() => projected(paidup, accounts));
  database.maintain();

  const change = seconds(async () => {
    await paidup.put(`${ADMIN}/apps/workspace`, {});
    await paidup.put(`${ADMIN}/apps/workspace/plans/team`, { price_ids: [SEATS_PRICE], per_unit: { seats: 1 } });
    await projected(paidup, accounts, "plan=team");
  });
  const slowest = await worstListingLag(paidup, orgIds, change);
  figures["A catalog change that alters every account (s)"] = await change;
  figures["Lag until a new account is listed meanwhile, at worst (s)"] = slowest;

  const table = join(directory, "accounts.csv");
  writeFileSync(table, `org_id,active,plan\n${orgIds.map((id) => `${id},yes,team\n`).join("")}`);
  figures["Comparing a table of every account (s)"] = await seconds(() => paidup.command("compare", table, "--app", "workspace"));
  return figures;
}
