// Both packages as `make dist` leaves them, installed outside the checkout.

import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { copyFileSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { test } from "node:test";
import { promisify } from "node:util";
import { CATALOG, world } from "./world.js";

const TYPESCRIPT = `
import { type Access, Paidup } from "paidup";
const access: Access = await new Paidup({ url: "URL", key: "KEY", app: "teams", timeoutMs: 60_000 }).access("ada");
console.log(access.plan, access.limit("seats"), access.source);
`;
const TESTING = `
import { type Emulator, fakeAccess, startEmulator } from "paidup/testing";
await using emulator: Emulator = await startEmulator({ catalog: "catalog.toml", app: "teams" });
await emulator.subscribe("bob", { plan: "basic" });
console.log((await emulator.client.access("bob")).plan, fakeAccess({ features: ["sso"] }).can("sso"));
`;
const PYTHON = `
from paidup import Access, Paidup
access: Access = Paidup(url="URL", key="KEY", app="teams", timeout=60).access("ada")
print(access.plan, access.limit("seats"), access.source)
`;

test("the packed clients install, type-check and answer", async (t) => {
  const { emulator, buy } = await world(t);
  await buy("ada", "pri_pro");
  const cwd = mkdtempSync(join(tmpdir(), "paidup-packed-"));
  t.after(() => rmSync(cwd, { recursive: true }));
  const run = async (program, ...words) => (await promisify(execFile)(program, words, { cwd })).stdout;
  const write = (name, text) =>
    writeFileSync(join(cwd, name), text.replace("URL", emulator.url).replace("KEY", emulator.key));
  await run(resolve("scripts/pack-clients"), cwd);
  const [wheel, tarball] = [".whl", ".tgz"].map((end) => `./${readdirSync(cwd).find((name) => name.endsWith(end))}`);

  write("package.json", '{ "type": "module" }');
  write("ask.ts", TYPESCRIPT);
  await run("npm", "install", "--prefer-offline", "--ignore-scripts", "--no-audit", "--no-fund", tarball);
  await run("tsc", "--strict", "--module", "nodenext", "--target", "es2022", "ask.ts");
  assert.equal(await run("node", "ask.js"), "pro 3 live\n");
  assert.equal(await run("node", "--input-type=commonjs", "--print", 'require("paidup").Paidup.name'), "Paidup\n");

  write("try.ts", TESTING);
  copyFileSync(CATALOG, join(cwd, "catalog.toml"));
  await run("tsc", "--strict", "--module", "nodenext", "--target", "es2022", "try.ts");
  assert.equal(await run("node", "try.js"), "basic true\n");

  write("ask.py", PYTHON);
  await run("python3", "-m", "venv", "venv");
  await run("venv/bin/pip", "install", wheel);
  await run(join(process.env.PYTHON_TOOLS, "mypy"), "--strict", "--python-executable", "venv/bin/python", "ask.py");
  assert.equal(await run("venv/bin/python", "ask.py"), "pro 3 live\n");
});
