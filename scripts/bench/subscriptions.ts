// Month's end: filtered pages of the list of subscriptions, and its export.
import assert from "node:assert/strict";
import { randomUUID } from "node:crypto";
import type { Database } from "./databases.ts";
import { history, SEATS_PRICE } from "./events.ts";
import { type Figures, SAMPLES } from "./measure.ts";
import { ADMIN, type Paidup, type Start } from "./paidup.ts";
import { projected } from "./standings.ts";
import { medianMilliseconds } from "./statistics.ts";

export const SUBSCRIPTIONS = 100_000;
const BATCH = 10_000;
const OLD_PRICE = "pri_01old";
const PAGE_TARGET = "ms, target under 100";

/** One in 1,000 is on an old price, one in 20 is invoiced, and one in 50 is past due. */
function subscription(number: number): string {
  let [event = ""] = history(randomUUID(), 1);
  if (number % 1000 === 0) event = event.replace(SEATS_PRICE, OLD_PRICE);
  if (number % 20 === 1) event = event.replace('"automatic"', '"manual"');
  return number % 50 === 1 ? event.replace('"status":"active"', '"status":"past_due"') : event;
}

async function fill(paidup: Paidup): Promise<void> {
  await paidup.put(`${ADMIN}/apps/workspace`, {});
  await paidup.put(`${ADMIN}/apps/workspace/plans/team`, { price_ids: [SEATS_PRICE], retired_price_ids: [OLD_PRICE] });
  for (let first = 0; first < SUBSCRIPTIONS; first += BATCH) {
    await paidup.deliver(Array.from({ length: BATCH }, (_, place) => subscription(first + place)));
  }
  await projected(paidup, SUBSCRIPTIONS);
  await paidup.stop();
}

export async function measureSubscriptions(start: Start, database: Database): Promise<Figures> {
  await fill(await start());
  database.maintain();

  // A new process, so that its peak is that of the export.
  const paidup = await start();
  const figures: Figures = { "Subscriptions: memory before the export (MiB)": paidup.peakMebibytes() };
  const began = performance.now();
  const csv = await paidup.text(`${ADMIN}/subscriptions/export.csv`);
  figures["Subscriptions: exporting all (s)"] = (performance.now() - began) / 1000;
  figures["Subscriptions: peak memory after the export (MiB, target under 100)"] = paidup.peakMebibytes();
  assert.equal(csv.split("\r\n").length - 2, 2 * SUBSCRIPTIONS);

  const filters: [string, string, number][] = [
    ["a rare price", `price_id=${OLD_PRICE}`, SUBSCRIPTIONS / 1000],
    ["a plan that all have", "app_key=workspace&plan=team", SUBSCRIPTIONS],
    ["invoiced and past due", "collection_mode=manual&status=past_due&renews_before=2999-01-01", SUBSCRIPTIONS / 100],
    ["a price that nobody has", "price_id=pri_none", 0],
  ];
  for (const [name, query, total] of filters) {
    const queries = Array.from({ length: SAMPLES }, () => query);
    figures[`Subscriptions: a page of ${name} (${PAGE_TARGET})`] = await medianMilliseconds(queries, async (query) => {
      const page = await paidup.get<{ total: number; subscriptions: unknown[] }>(`${ADMIN}/subscriptions?${query}`);
      assert.deepEqual([page.total, page.subscriptions.length], [total, Math.min(total, 50)]);
    });
  }
  await paidup.stop();
  return figures;
}
