// Measures a Paidup binary on each database in turn and prints a Markdown table.
import { mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { join, resolve } from "node:path";
import { postgres, sqlite } from "./databases.ts";
import { FEWEST_ROWS, type Figures, measure } from "./measure.ts";
import { Paidup } from "./paidup.ts";
import { report } from "./report.ts";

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

const results = new Map<string, Figures>();
for (const open of [sqlite, postgres]) {
  const directory = join(scratch, open.name);
  mkdirSync(directory);
  const database = open(directory);
  const paidup = await Paidup.start(binary, directory, database.url);
  results.set(database.name, await measure(paidup, database, rows, directory));
  rmSync(directory, { recursive: true });
}
console.log(report(results, rows));
