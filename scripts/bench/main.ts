// Measures a Paidup binary on each database in turn and prints a Markdown table.
import { mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { join, resolve } from "node:path";
import { measureBilling } from "./billing.ts";
import { CHANNEL_SETTINGS, measureChannels } from "./channels.ts";
import { type Database, postgres, sqlite } from "./databases.ts";
import { measureEmulator } from "./emulator.ts";
import { measureBacklog, measureLargeAccounts } from "./fairness.ts";
import { measureGrants, measureLinks } from "./imports.ts";
import { FEWEST_ROWS, type Figures, measure } from "./measure.ts";
import { Paidup, type Start } from "./paidup.ts";
import { report } from "./report.ts";
import { measureSubscriptions } from "./subscriptions.ts";

const MOST_ROWS = 10_000_000;

const binary = resolve(process.argv[2] ?? "dist/paidup");
const rows = Number(process.env.BENCH_ROWS || 200_000);
if (!Number.isInteger(rows) || rows < FEWEST_ROWS || rows > MOST_ROWS) {
  console.error(`error: BENCH_ROWS must be a whole number from ${FEWEST_ROWS} to ${MOST_ROWS}.`);
  process.exit(1);
}

// Not /tmp, which may be memory and would make syncing free.
const scratch = mkdtempSync("/var/tmp/paidup-bench.");
process.once("exit", () => rmSync(scratch, { recursive: true, force: true, maxRetries: 3 }));
for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, () => process.exit(1));

function newDirectory(name: string): string {
  const directory = join(scratch, name);
  mkdirSync(directory);
  return directory;
}

/** Each has a database of its own, so that none affects another's figures. */
const PARTS: Record<string, (start: Start, database: Database, directory: string) => Promise<Figures>> = {
  main: async (start, database, directory) => measure(await start(), database, rows, directory),
  channels: async (start) => measureChannels(await start()),
  large: async (start) => measureLargeAccounts(await start()),
  backlog: async (start) => measureBacklog(await start()),
  links: async (start) => measureLinks(await start()),
  grants: async (start, _, directory) => measureGrants(await start(), directory, start),
  billing: measureBilling,
  subscriptions: measureSubscriptions,
  emulator: (start) => measureEmulator(() => start("--emulator")),
};

const wanted = process.env.BENCH_PARTS?.match(/[^\s,]+/g) ?? Object.keys(PARTS);
if (!wanted.every((name) => Object.hasOwn(PARTS, name))) {
  console.error(`error: BENCH_PARTS must be some of ${Object.keys(PARTS).join(", ")}.`);
  process.exit(1);
}

const results = new Map<string, Figures>();
for (const open of [sqlite, postgres]) {
  for (const [name, run] of Object.entries(PARTS).filter(([name]) => wanted.includes(name))) {
    const directory = newDirectory(`${open.name}_${name}`);
    const database = open(directory);
    console.error(`==> ${database.name}: the part "${name}"`);
    const start: Start = (...flags) => Paidup.start(binary, directory, database.url, CHANNEL_SETTINGS, flags);
    const figures = await run(start, database, directory);
    results.set(database.name, { ...results.get(database.name), ...figures });
    rmSync(directory, { recursive: true });
  }
}
console.log(report(results, rows));
