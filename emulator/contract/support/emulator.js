// An emulator of one's own: the real binary, with an empty database and nothing from the caller's environment.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";

function listening(child) {
  let log = "";
  return new Promise((ready, failed) => {
    const read = (chunk) => {
      log += chunk;
      const url = log.match(/Paidup is listening on (http:\S+)\s/)?.[1];
      if (url) ready(url);
    };
    child.stdout.on("data", read);
    child.stderr.on("data", read);
    child.on("error", failed).on("close", () => failed(new Error(`The emulator did not start:\n${log}`)));
  });
}

export async function startEmulator(...flags) {
  if (!process.env.PAIDUP_BIN) throw new Error("Set PAIDUP_BIN to a paidup binary, or run scripts/test-clients.");
  const [cwd, key] = [mkdtempSync(join(tmpdir(), "paidup-contract-")), randomUUID()];
  const env = { ADMIN_SECRET: key, PAIDUP_ADDR: "127.0.0.1:0", TMPDIR: cwd };
  const child = spawn(resolve(process.env.PAIDUP_BIN), ["serve", "--emulator", ...flags], { cwd, env });
  process.once("exit", () => {
    child.kill("SIGKILL");
    rmSync(cwd, { recursive: true, force: true, maxRetries: 3 });
  });
  const url = await listening(child);

  /** Gives the whole reply, which must be a success. */
  async function request(method, path, body) {
    const headers = { "X-Admin-Secret": key, "Content-Type": "application/json" };
    const reply = await fetch(url + path, { method, headers, body: JSON.stringify(body) });
    const text = await reply.text();
    assert.ok(reply.ok, `${method} ${path} was answered ${reply.status}: ${text}`);
    return JSON.parse(text);
  }

  async function control(method, path, body) {
    const { data, warnings } = await request(method, `/emulator${path}`, body);
    assert.deepEqual(warnings ?? [], []);
    return data;
  }

  return {
    url,
    key,
    api: `${url}/emulator/paddle`,
    request,
    control,
    pay: (transactionId, body = {}) => control("POST", `/transactions/${transactionId}/pay`, body),
    advance: (days) => control("POST", "/clock", { advance_days: days }),
    now: async () => Date.parse((await control("GET", "/clock")).now),
    setCard: (customerId, declines) => control("PUT", `/customers/${customerId}/card`, { declines }),
    setDelivery: (mode) => control("PUT", "/delivery", { mode }),
    stop: async () => child.kill("SIGTERM") && once(child, "close"),
  };
}
