// Runs a Paidup that can't outlive this process.

import { spawn } from "node:child_process";
import { once } from "node:events";
import type { Socket } from "node:net";
import { within } from "../deadline.js";
import { describe, PaidupError } from "../error.js";

const START_TIMEOUT_MS = 60_000;
const NOT_FOUND = 127;

/**
 * A test runner may kill its worker outright, and then no exit handler runs. So Paidup is the child of this script,
 * which stops it when its own input closes. The directory is empty so that Paidup finds no `.env`.
 */
const SUPERVISOR = `
const [binary, ...words] = process.argv.slice(1);
const { mkdtempSync, rmSync } = require("node:fs");
const cwd = mkdtempSync(require("node:path").join(require("node:os").tmpdir(), "paidup-emulator-"));
process.on("exit", () => rmSync(cwd, { recursive: true, force: true }));
const options = { cwd, env: { ...process.env, TMPDIR: cwd }, stdio: ["ignore", "inherit", "inherit"] };
const child = require("node:child_process").spawn(binary, words, options);
child.on("exit", (status) => process.exit(status ?? 1));
child.on("error", (error) => {
  console.error(error.message);
  process.exit(error.code === "ENOENT" ? ${NOT_FOUND} : 1);
});
const stop = () => {
  child.kill();
  setTimeout(() => child.kill("SIGKILL"), 5000);
};
process.stdin.on("close", stop).resume();
for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, stop);
`;

export interface Running {
  url: string;
  stop(): Promise<void>;
}

/** Paidup gets `settings` and nothing else of this process's, which may name a real database. */
export async function run(
  binary: string,
  words: string[],
  settings: Record<string, string | undefined>,
): Promise<Running> {
  const { PATH, TMPDIR, SystemRoot } = process.env;
  const env = { PATH, TMPDIR, SystemRoot, ...settings };
  const child = spawn(process.execPath, ["--eval", SUPERVISOR, "--", binary, ...words], { env });
  const closed = once(child, "close");
  const handles = [child, ...([child.stdin, child.stdout, child.stderr] as Socket[])];
  const stop = async (): Promise<void> => {
    for (const handle of handles) handle.ref();
    child.stdin.destroy();
    await closed;
  };

  let output = "";
  const listening = new Promise<string>((resolve) => {
    const read = (chunk: string): void => {
      output += chunk;
      const url = /Paidup is listening on (http:\S+)\s/.exec(output)?.[1];
      if (!url) return;
      // The pipes keep flowing, so Paidup never blocks on its log.
      for (const pipe of [child.stdout, child.stderr]) pipe.off("data", read);
      resolve(url);
    };
    for (const pipe of [child.stdout, child.stderr]) pipe.setEncoding("utf8").on("data", read);
  });
  const exited = closed.then(([status]): never => {
    if (status !== NOT_FOUND) throw new Error(`It exited with status ${status}.`);
    throw new Error("It was not found. Put paidup on PATH, or give its path as PAIDUP_BIN or the option binary.");
  });

  try {
    const url = await within(START_TIMEOUT_MS, () => Promise.race([listening, exited]));
    // A test that forgets to stop it must still end.
    for (const handle of handles) handle.unref();
    return { url, stop };
  } catch (error) {
    await stop();
    throw new PaidupError("START_FAILED", `${binary} did not start. ${describe(error)}\n${output}`.trim());
  }
}
