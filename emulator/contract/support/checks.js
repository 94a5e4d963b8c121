import assert from "node:assert/strict";
import { setTimeout as sleep } from "node:timers/promises";

export const MINUTE = 60_000;
export const DAY = 1440 * MINUTE;

function pick(actual, expected) {
  if (!actual || !expected || typeof expected !== "object") return actual;
  if (Array.isArray(expected)) return actual.map((item, index) => pick(item, expected[index]));
  return Object.fromEntries(Object.keys(expected).map((key) => [key, pick(actual[key], expected[key])]));
}

/** As `deepEqual`, but objects may have more keys than `expected`. */
export const assertHas = (actual, expected) => assert.deepEqual(pick(actual, expected), expected);

export function assertNear(actual, expected, tolerance) {
  assert.ok(Math.abs(actual - expected) <= tolerance, `${actual} is not within ${tolerance} of ${expected}`);
}

/** Paddle writes one time with more or fewer decimals in different places. */
export const assertSameTime = (actual, expected) => assertNear(Date.parse(actual), Date.parse(expected), 1000);

export const daysAfter = (time, days) => new Date(new Date(time).getTime() + days * DAY).toISOString();
export const ids = (entities) => entities.map(({ id }) => id);

/** Every page of one of the SDK's lists. */
export async function all(list) {
  const entities = [];
  for await (const entity of list) entities.push(entity);
  return entities;
}

/** Asks until the answer is truthy, for what a sandbox does in the background. */
export async function eventually(what, ask) {
  for (const deadline = Date.now() + 90_000; Date.now() < deadline; await sleep(1000)) {
    const answer = await ask();
    if (answer) return answer;
  }
  assert.fail(`Gave up waiting for ${what}`);
}
