// What protects a real account. Nothing here can reach Paddle.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import test from "node:test";
import { sandboxKey } from "./support/key.js";
import { GAP_MS, paced } from "./support/pace.js";

const SECRET = "madeUpForThisTest";
const LIVE = `pdl_live_apikey_${SECRET}`;

/** Even if the guard broke, no request would leave and nothing would be downloaded. */
function run(command, args, key) {
  const NODE_OPTIONS = "--import=data:text/javascript,globalThis.fetch=()=>process.exit(99)";
  const { PATH, HOME } = process.env;
  const env = { PATH, HOME, NODE_OPTIONS, npm_config_offline: "true", PADDLE_SANDBOX_API_KEY: key };
  const cwd = new URL("../..", import.meta.url);
  const { status, stdout, stderr } = spawnSync(command, args, { cwd, env, encoding: "utf8" });
  return { status, output: stdout + stderr };
}

test("only a sandbox key is accepted, and a refusal never shows the key", () => {
  assert.equal(sandboxKey(`pdl_sdbx_apikey_${SECRET}`), `pdl_sdbx_apikey_${SECRET}`);
  const cases = [
    [[undefined, ""], /Set PADDLE_SANDBOX_API_KEY/],
    [[LIVE, ` ${LIVE}`, `pdl_sdbx_apikey_${LIVE}`], /a live key/],
    [[SECRET, `test_${SECRET}`, `xpdl_sdbx_apikey_${SECRET}`, `pdl_sdbx_apikey_${SECRET}\n`], /starts with pdl_sdbx_/],
  ];
  for (const [keys, cause] of cases) {
    for (const key of keys) {
      assert.throws(() => sandboxKey(key), ({ message }) => cause.test(message) && !message.includes(SECRET));
    }
  }
});

test("the script refuses a live key, any other key and no key before it does anything else", () => {
  for (const [key, cause] of [[LIVE, /a live key/], [SECRET, /must be a sandbox key/], [undefined, /Set PADDLE/]]) {
    const { status, output } = run("scripts/test-sandbox", [], key);
    assert.equal(status, 1);
    assert.match(output, /^error: .*\n$/);
    assert.match(output, cause);
    assert.ok(!output.includes(SECRET));
  }
});

test("a test file that is run by hand refuses a live key too", () => {
  const { status, output } = run(process.execPath, ["emulator/contract/api/errors.test.js"], LIVE);
  assert.equal(status, 1);
  assert.match(output, /a live key/);
  assert.ok(!output.includes(SECRET));
});

test("requests take turns below Paddle's limit, and wait out a 429", async () => {
  assert.ok(60_000 / GAP_MS < 240);
  const steps = [];
  const replies = [new Response(null, { status: 429, headers: { "Retry-After": "7" } })];
  const answer = async (url) => (steps.push(url), replies.shift() ?? new Response());
  const send = paced(answer, (ms) => new Promise(setImmediate).then(() => steps.push(ms)));
  assert.equal((await send("a")).status, 200);
  await Promise.all([send("b"), send("c")]);
  assert.deepEqual(steps, [GAP_MS, "a", 7000, GAP_MS, "a", GAP_MS, "b", GAP_MS, "c"]);
});
