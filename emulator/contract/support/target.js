// What a test file runs against: a Paddle sandbox if PADDLE_SANDBOX_API_KEY is set, and otherwise a new emulator.
import assert from "node:assert/strict";
import { after, test } from "node:test";
import { ApiError, Environment, Paddle } from "@paddle/paddle-node-sdk";
import { startEmulator } from "./emulator.js";
import { sandboxKey } from "./key.js";
import { paced } from "./pace.js";
import { Shop } from "./shop.js";

const given = process.env.PADDLE_SANDBOX_API_KEY;
export const emulator = given === undefined ? await startEmulator() : undefined;
const key = emulator?.key ?? sandboxKey(given);
after(() => emulator?.stop());

// The SDK has no hook for its requests, and its errors lack the status.
const send = emulator ? fetch : paced(fetch);
let lastStatus;
globalThis.fetch = async (url, request) => {
  const reply = await send(url, request);
  lastStatus = reply.status;
  return reply;
};

export const clientWith = (key) => new Paddle(key, { environment: emulator?.api ?? Environment.sandbox });
export const paddle = clientWith(key);

/** A test for both targets. What it opened is canceled or archived afterwards. */
export function everywhere(name, run) {
  test(name, async (t) => {
    const shop = new Shop(paddle, emulator);
    t.after(() => shop.close());
    await run(shop);
  });
}

/** A test that needs a card or the clock, or is about the emulator's own limits. */
export function onEmulator(name, run) {
  test(name, { skip: !emulator && "a sandbox can't do this" }, () => run(new Shop(paddle, emulator)));
}

/** Asserts that Paddle refuses `call`, and gives the error. `code` is a string or a pattern. */
export async function refused(call, code, status) {
  const error = await call.then(
    () => assert.fail(`It was accepted, and ${code} was expected`),
    (thrown) => thrown,
  );
  if (!(error instanceof ApiError)) throw error;
  const told = `Expected ${status ?? "4xx"} ${code}, and got ${lastStatus} ${error.code}: ${error.detail}`;
  assert.ok(code instanceof RegExp ? code.test(error.code) : error.code === code, told);
  assert.ok(status ? lastStatus === status : lastStatus >= 400 && lastStatus < 500, told);
  assert.equal(error.type, lastStatus < 500 ? "request_error" : "api_error");
  assert.ok(error.detail && error.documentationUrl, told);
  return error;
}
