// One client shared between requests, in workerd, which is the runtime of Cloudflare Workers.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { test } from "node:test";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { brief, eventually, SECOND, world } from "./world.js";

const WORKERD = createRequire(import.meta.url)("workerd").default;

/** The worker can reach nothing but the relay. */
const config = (date, relay) => `using Workerd = import "/workerd/workerd.capnp";
const config :Workerd.Config = (
  services = [
    (name = "relay", external = (address = "${new URL(relay.url).host}", http = ())),
    (name = "app", worker = (
      modules = [(name = "worker", esModule = embed "worker.js")],
      compatibilityDate = "${date}",
      globalOutbound = "relay"
    ))
  ],
  sockets = [(name = "http", address = "127.0.0.1:0", http = (), service = "app")]
);`;

/** Gives a function that calls one of the routes of worker.js. */
async function startWorker(t, date, { emulator, relay }, options) {
  const cwd = mkdtempSync(join(tmpdir(), "paidup-worker-"));
  t.after(() => rmSync(cwd, { recursive: true }));
  const settings = { url: relay.url, key: emulator.key, app: "teams", timeoutMs: 60 * SECOND, ...options };
  await build({
    entryPoints: [fileURLToPath(new URL("worker.js", import.meta.url))],
    outdir: cwd,
    bundle: true,
    format: "esm",
    define: { SETTINGS: JSON.stringify(settings) },
  });
  writeFileSync(join(cwd, "config.capnp"), config(date, relay));
  const stdio = ["ignore", "inherit", "inherit", "pipe"];
  const child = spawn(WORKERD, ["serve", "config.capnp", "--control-fd=3"], { cwd, stdio });
  t.after(() => child.kill("SIGKILL") && once(child, "exit"));
  for await (const line of createInterface(child.stdio[3])) {
    const url = `http://127.0.0.1:${JSON.parse(line).port}`;
    return async (path, init) => {
      const reply = await fetch(url + path, { ...init, signal: AbortSignal.timeout(30 * SECOND) });
      assert.equal(reply.status, 200, path);
      return reply.json();
    };
  }
  throw new Error("workerd did not start.");
}

// The runtime changed how it treats another request's promise on 2024-10-14.
for (const date of ["2023-01-01", "2026-10-01"]) {
  test(`at ${date}, a check doesn't depend on another request's, be it slow or abandoned`, async (t) => {
    const it = await world(t);
    const call = await startWorker(t, date, it);
    await it.buy("ada", "pri_pro");
    const [held, slow] = [it.relay.holdNext(), call("/access/ada")];
    const release = await held;
    assert.deepEqual(brief(await call("/access/ada")), [true, "pro", "live"]);
    release();
    assert.deepEqual([(await slow).limits.projects, (await call("/access/ada")).source], ["unlimited", "cached"]);

    const [heldForGood, started] = [it.relay.holdNext(), call("/start/bob")];
    await heldForGood;
    await Promise.all([call("/abandon"), started]);
    assert.deepEqual(brief(await call("/access/bob")), [false, "free", "live"]);
  });

  test(`at ${date}, messages and changes that come at once all get their reply`, async (t) => {
    const it = await world(t);
    const { secret, next } = await it.channel();
    const call = await startWorker(t, date, it, { webhookSecret: secret });
    await it.buy("ada", "pri_pro");
    const [body, headers] = await next("pro");
    const signed = Object.entries(headers).filter(([name]) => name.startsWith("webhook-"));
    const many = (count, work) => Promise.all(Array.from({ length: count }, work));
    await many(20, () => call("/verify", { method: "POST", body, headers: signed }));
    assert.equal((await call("/access/ada")).plan, "pro");
    await many(3, () => call("/cancel/ada"));
    assert.equal((await call("/access/ada")).plan, "free");
  });

  test(`at ${date}, an outage gives the free plan, and ends although its probe was abandoned`, async (t) => {
    const it = await world(t);
    const call = await startWorker(t, date, it, { timeoutMs: 2 * SECOND });
    await eventually(async () => (await call("/access/ada")).source === "live");
    it.relay.cut();
    assert.deepEqual(brief(await call("/access/bob")), [false, "free", "default"]);
    it.relay.instead = undefined;
    const [held, started] = [it.relay.holdNext(), call("/start/bob")];
    await held;
    await Promise.all([call("/abandon"), started]);
    await eventually(async () => (await call("/access/eve")).source === "live");
  });
}
