// Measures a Paidup binary on each database in turn and prints a Markdown table.
import { mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { join, resolve } from "node:path";
import { CHANNEL_SETTINGS, measureChannels } from "./channels.ts";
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

function newDirectory(name: string): string {
  const directory = join(scratch, name);
  mkdirSync(directory);
  return directory;
}

const results = new Map<string, Figures>();
for (const open of [sqlite, postgres]) {
  const directory = newDirectory(`${open.name}_main`);
  const database = open(directory);
  const figures = await measure(await Paidup.start(binary, directory, database.url), database, rows, directory);
  rmSync(directory, { recursive: true });

  // On a database of its own, so that its channels and messages don't affect the other figures.
  console.error(`==> ${database.name}: two channels`);
  const channelsDirectory = newDirectory(`${open.name}_channels`);
  const paidup = await Paidup.start(binary, channelsDirectory, open(channelsDirectory).url, CHANNEL_SETTINGS);
  results.set(database.name, { ...figures, ...(await measureChannels(paidup)) });
  rmSync(channelsDirectory, { recursive: true });
}
console.log(report(results, rows));
