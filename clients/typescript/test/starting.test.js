// How paidup/testing starts, finds and stops an emulator.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, mkdtempSync, readdirSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, relative, resolve } from "node:path";
import { createInterface } from "node:readline";
import { test } from "node:test";
import { fileURLToPath } from "node:url";
import { connectEmulator, startEmulator } from "paidup/testing";
import { Mock } from "../../../end2end/support/mock.js";
import { Paidup as Server } from "../../../end2end/support/paidup.js";
import { CATALOG, eventually } from "./world.js";

const ENV = process.env;
const BINARY = resolve(process.env.PAIDUP_BIN);

function setEnv(t, settings) {
  process.env = { ...process.env, ...settings };
  t.after(() => (process.env = ENV));
}

/** An empty directory, which also takes the temporary files of whatever the test starts. */
function scratch(t) {
  const directory = mkdtempSync(join(tmpdir(), "paidup-starting-"));
  t.after(() => rmSync(directory, { recursive: true }));
  setEnv(t, { TMPDIR: directory });
  return directory;
}

const leftIn = (directory) => readdirSync(directory).filter((name) => name.startsWith("paidup-"));
const isGone = (url) => fetch(url).then(() => false, () => true);

test("an emulator inherits no settings, and leaves nothing when it is disposed of", async (t) => {
  const directory = scratch(t);
  const database = join(directory, "real.db");
  setEnv(t, { DATABASE_URL: `sqlite://${database}`, PAIDUP_GRACE_DAYS: "many" });
  const [binary, catalog] = [BINARY, fileURLToPath(CATALOG)].map((path) => relative(".", path));
  const emulator = await startEmulator({ binary, catalog });
  assert.deepEqual([await isGone(emulator.url), leftIn(directory).length], [false, 1]);
  await Promise.all([emulator[Symbol.asyncDispose](), emulator.stop()]);
  assert.deepEqual([await isGone(emulator.url), leftIn(directory), existsSync(database)], [true, [], false]);
});

test("without PAIDUP_BIN the binary is looked for on PATH", async (t) => {
  const PATH = join(scratch(t), "bin");
  mkdirSync(PATH);
  setEnv(t, { PATH, PAIDUP_BIN: "" });
  await assert.rejects(startEmulator(), { code: "START_FAILED", message: /^paidup .*not found.*PAIDUP_BIN/ });
  symlinkSync(BINARY, join(PATH, "paidup"));
  const emulator = await startEmulator();
  t.after(() => emulator.stop());
  assert.match(emulator.url, /^http:\/\/127\.0\.0\.1:\d+$/);
});

test("a start that fails says why, and leaves nothing", async (t) => {
  const directory = scratch(t);
  const catalog = join(directory, "catalog.toml");
  writeFileSync(catalog, "[apps.teams]\ncolour = 1\n");
  await assert.rejects(startEmulator({ catalog }), { code: "START_FAILED", message: /exited with status.*colour/s });
  await assert.rejects(startEmulator({ binary: catalog }), { code: "START_FAILED", message: /EACCES/ });
  await assert.rejects(startEmulator({ catalogue: catalog }), { code: "INVALID_OPTION", message: /catalogue/ });
  assert.deepEqual(leftIn(directory), []);
});

for (const [fate, more] of Object.entries({ "forgets to stop it": "", "is killed": "process.stdin.resume();" })) {
  test(`an emulator ends with a process that ${fate}`, async (t) => {
    const directory = scratch(t);
    const script = `import { startEmulator } from "paidup/testing"; console.log((await startEmulator()).url); ${more}`;
    const owner = spawn(process.execPath, ["--import", "tsx", "--input-type=module", "--eval", script], {
      env: { ...process.env, NODE_TEST_CONTEXT: undefined },
      stdio: ["pipe", "pipe", "inherit"],
    });
    t.after(() => owner.kill());
    const [closed, [url]] = [once(owner, "close"), await once(createInterface(owner.stdout), "line")];
    if (more) owner.kill("SIGKILL");
    assert.deepEqual(await closed, more ? [null, "SIGKILL"] : [0, null]);
    await eventually(() => leftIn(directory).length === 0);
    assert.ok(await isGone(url));
  });
}

test("a connection shares an emulator, and its stop takes away only its key", async (t) => {
  const adminSecret = "the-admin-secret-of-this-emulator";
  const owner = await startEmulator({ catalog: CATALOG, app: "teams", env: { ADMIN_SECRET: adminSecret } });
  t.after(() => owner.stop());
  await assert.rejects(connectEmulator({ url: owner.url, adminSecret: "wrong" }), { code: "UNAUTHORIZED" });
  await assert.rejects(connectEmulator({ url: owner.url }), { code: "INVALID_OPTION", message: /adminSecret/ });
  const guest = await connectEmulator({ url: `${owner.url}/emulator`, adminSecret, app: "teams" });
  await guest.subscribe("ada", { plan: "pro" });
  assert.equal((await guest.client.access("ada")).plan, "pro");
  await guest.stop();
  await assert.rejects(guest.client.access("ada"), { code: "UNAUTHORIZED" });
  assert.equal((await owner.client.access("ada")).plan, "pro");
});

test("a server that is no emulator is refused before anything is changed there", async (t) => {
  const [real, other, adminSecret] = [new Server(), new Mock(), "the-admin-secret-of-the-browser-tests"];
  await other.start();
  t.after(() => Promise.all([real.remove(), other.stop()]));
  await real.start({ ADMIN_SECRET: adminSecret });
  await assert.rejects(connectEmulator({ url: real.url, adminSecret }), { code: "NOT_AN_EMULATOR" });
  assert.deepEqual((await real.admin("GET", "/keys")).keys, []);

  for (const body of ["<html>", { success: true, data: {} }]) {
    other.answer = () => ({ status: 200, body });
    await assert.rejects(connectEmulator({ url: other.url, adminSecret }), { code: "NOT_AN_EMULATOR" });
  }
  assert.deepEqual(new Set(other.requests.map((it) => it.url.pathname)), new Set(["/emulator/clock"]));
});
