// Tables of the largest size that is allowed, while deliveries arrive: how long those wait, and the memory it takes.
import assert from "node:assert/strict";
import { randomBytes, randomUUID } from "node:crypto";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { history, SEATS_PRICE } from "./events.ts";
import { MESSAGE_TARGET, slowestBeside, slowestMessage, subscribe, withReceiver } from "./fairness.ts";
import type { Figures } from "./measure.ts";
import { ADMIN, type Paidup } from "./paidup.ts";

const ROWS = 1_000_000;
const MEMORY_TARGET = "MiB, target under 150";

function table(header: string, row: (number: number) => string): Buffer {
  return Buffer.from(`${header}\n${Array.from({ length: ROWS }, (_, number) => `${row(number)}\n`).join("")}`);
}

/** It comes in no order, as real ids do. */
function randomIds(length: number): (number: number) => string {
  const digits = randomBytes((ROWS * length) / 2);
  return (number) => digits.toString("hex", (number * length) / 2, ((number + 1) * length) / 2);
}

/** A delivery goes out every 50 ms, and a new buyer's message is awaited every 300. */
function beside(paidup: Paidup, name: string, work: () => Promise<number>): Promise<Figures> {
  return withReceiver(paidup, async (receiver) => {
    await subscribe(paidup, receiver, "access.changed");
    const start = performance.now();
    const working = work();
    const [peak, seconds, delivery, message] = await Promise.all([
      working,
      working.then(() => (performance.now() - start) / 1000),
      slowestBeside(working, 50, () => paidup.deliver(history(randomUUID(), 1))),
      slowestMessage(paidup, receiver, working),
    ]);
    return {
      [`${name} (s)`]: seconds,
      [`${name}: the slowest delivery (ms, target under 500)`]: delivery,
      [`${name}: a buyer's message (${MESSAGE_TARGET})`]: message,
      [`${name}: peak memory (${MEMORY_TARGET})`]: peak,
    };
  });
}

export function measureLinks(paidup: Paidup): Promise<Figures> {
  const [id, org] = [randomIds(24), randomIds(16)];
  const file = table("subscription_id,org_id", (number) => `sub_01${id(number)},org_${org(number)}`);
  return beside(paidup, "A million links, previewed and imported in the console", async () => {
    assert.match(await paidup.upload("links", "", file), /Ready to import: 1,000,000 rows set an owner/);
    assert.match(await paidup.upload("links", "import", file), /Imported: 1,000,000 rows set an owner/);
    return paidup.peakMebibytes();
  });
}

/** `restart` gives another process on the same database. */
export async function measureGrants(paidup: Paidup, directory: string, restart: () => Promise<Paidup>): Promise<Figures> {
  await paidup.put(`${ADMIN}/apps/workspace`, {});
  await paidup.put(`${ADMIN}/apps/workspace/plans/team`, { price_ids: [SEATS_PRICE] });
  const [org, path] = [randomIds(24), join(directory, "grants.csv")];
  writeFileSync(path, table("org_id,app_key,plan,reason", (number) => `org_${org(number)},workspace,team,Legacy`));
  const figures = await beside(paidup, "A million grants, imported by command", async () => {
    const [output, peak] = await paidup.measureCommand("grants", "import", path);
    assert.match(output, /1000000 created/);
    return peak;
  });

  const comparing = await restart();
  const list = table("org_id,active,plan", (number) => `org_${org(number)},yes,an older plan`);
  const csv = await comparing.upload("compare", "download", list);
  assert.equal(csv.split("\nother_plan,").length - 1, ROWS);
  figures[`Comparing a million accounts that all differ, in the console: peak memory (${MEMORY_TARGET})`] = comparing.peakMebibytes();
  await comparing.stop();
  return figures;
}
