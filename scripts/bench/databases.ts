// The empty databases that Paidup is measured on.
import { execFileSync } from "node:child_process";
import { readdirSync, statSync } from "node:fs";
import { basename, join } from "node:path";

export interface Database {
  name: string;
  url: string;
  bytes(): number;
  /** Does now what the engine would soon do by itself. */
  maintain(): void;
  execute(statements: string): void;
}

const RUN_IN_SQLITE = "import sqlite3, sys; sqlite3.connect(sys.argv[1], timeout=60).executescript(sys.argv[2])";

export function sqlite(directory: string): Database {
  const size = (file: string): number => statSync(join(directory, file), { throwIfNoEntry: false })?.size ?? 0;
  return {
    name: "SQLite",
    url: `sqlite://${join(directory, "paidup.db")}`,
    bytes: () => readdirSync(directory).reduce((sum, file) => sum + (file.startsWith("paidup.db") ? size(file) : 0), 0),
    maintain: () => {},
    execute: (statements) => void execFileSync("python3", ["-c", RUN_IN_SQLITE, join(directory, "paidup.db"), statements]),
  };
}

/** A new database, named after `directory`, in the cluster that scripts/with-postgres started. */
export function postgres(directory: string): Database {
  const { PAIDUP_TEST_POSTGRES: cluster, PAIDUP_TEST_PG_BIN: bin } = process.env;
  if (!cluster || !bin) throw new Error("There is no PostgreSQL cluster. Run this through `make bench`.");
  const name = basename(directory);
  const url = new URL(`/${name}`, cluster).href;
  const sql = (statement: string, target = url): string =>
    execFileSync(join(bin, "psql"), ["--no-psqlrc", "-Atc", statement, target], { encoding: "utf8" }).trim();
  sql(`create database "${name}"`, cluster);
  return {
    name: `PostgreSQL ${parseInt(sql("show server_version"))}`,
    url,
    bytes: () => Number(sql("select pg_database_size(current_database())")),
    maintain: () => void sql("vacuum analyze"),
    execute: (statements) => void sql(statements),
  };
}
