// The billing API: its summary beside an uncached access check, and what a slow Paddle costs those who don't call it.
import assert from "node:assert/strict";
import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import type { Database } from "./databases.ts";
import { history, payments, SEATS, SEATS_PRICE, type Subscription } from "./events.ts";
import { slowestBeside } from "./fairness.ts";
import { pooled, type Read, type Throughput } from "./load.ts";
import { type Figures, settle } from "./measure.ts";
import { Paddle } from "./paddle.ts";
import { ADMIN, type Paidup, type Start } from "./paidup.ts";
import { projected } from "./standings.ts";
import { quantile } from "./statistics.ts";

const BATCH = 500;
const WARM_UP_BATCHES = 2;
const BATCHES = 14;
export const SUMMARY_ACCOUNTS = BATCH * BATCHES;

export const PADDLE_SECONDS = 4;
const SUBSCRIPTIONS_CHANGED = 32;
/** More requests for the first of them, which wait for its lock. */
export const REPEATED_CHANGES = 8;
export const CHANGES = SUBSCRIPTIONS_CHANGED + REPEATED_CHANGES;
/** A change reads from Paddle and then writes. This ends in the middle of the write. */
const WATCH_MS = 1.5 * PADDLE_SECONDS * 1000;
export const BUYERS_A_SECOND = 50;
/** Whether each period has changes in flight. In this order, a machine that gets slower is as hard on both. */
const PERIODS = [false, true, true, false, false, true, true, false];

interface Account {
  orgId: string;
  subscription: Subscription;
  transactionIds: string[];
}

interface Summary {
  subscription: { id: string; quantity: number };
  changed: boolean;
}

/** What one buyer's requests took. */
type Visit = Record<"Deliveries" | "Cold checks" | "Warm checks", Throughput>;

const dataOf = <Data>(event = ""): Data => (JSON.parse(event) as { data: Data }).data;
const route = (orgId: string): string => `/api/billing/workspace/orgs/${orgId}`;

/** Each has three events of its subscription, and two payments. */
async function addAccounts(paidup: Paidup, count: number): Promise<Account[]> {
  const bodies: string[] = [];
  const accounts = Array.from({ length: count }, (): Account => {
    const orgId = randomUUID();
    const events = history(orgId, 3);
    const subscription = dataOf<Subscription>(events.at(-1));
    const paid = payments(subscription, 2);
    bodies.push(...events, ...paid);
    return { orgId, subscription, transactionIds: paid.map((event) => dataOf<{ id: string }>(event).id) };
  });
  await paidup.deliver(bodies);
  return accounts;
}

function checkOf(orgId: string, seats = SEATS): Read {
  const expected = ['"active":true', '"plan":"team"', `"seats":${seats}}`, orgId];
  return { path: `/api/access?org_id=${orgId}&app_key=workspace`, expected };
}

function summaryOf({ orgId, subscription, transactionIds }: Account): Read {
  const state = ['"status":"active"', '"plan":"team"', `"quantity":${SEATS}`, '"change"'];
  return { path: route(orgId), expected: [...state, subscription.id, ...transactionIds] };
}

/** Nobody has asked for any of the accounts yet, so no check comes from the cache. */
async function summariesAndChecks(paidup: Paidup, batches: Account[][]): Promise<Figures> {
  const checks = { read: ({ orgId }: Account) => checkOf(orgId), runs: [] as Throughput[] };
  const summaries = { read: summaryOf, runs: [] as Throughput[] };
  for (const [number, accounts] of batches.entries()) {
    // Whichever goes second finds the accounts' rows in the database's own cache.
    for (const { read, runs } of number % 2 ? [summaries, checks] : [checks, summaries]) {
      const run = await paidup.read(accounts.map(read));
      if (number >= WARM_UP_BATCHES) runs.push(run);
    }
  }
  const [check, summary] = [pooled(checks.runs), pooled(summaries.runs)];
  return {
    "Billing summaries a second": summary.perSecond,
    "Cold checks of the same accounts, a second": check.perSecond,
    "Billing summaries for each cold check in the same time (target 1)": summary.perSecond / check.perSecond,
    "Billing summaries: p50 (ms)": summary.p50,
    "Cold checks of the same accounts: p50 (ms)": check.p50,
    "Billing summaries: p99 (ms)": summary.p99,
    "Cold checks of the same accounts: p99 (ms)": check.p99,
  };
}

/** New buyers come at a steady rate whether or not the last was served, so that a stall is seen by all whom it hits. */
async function watchBuyers(paidup: Paidup, until: Promise<unknown>): Promise<Visit[]> {
  const visits: Visit[] = [];
  await slowestBeside(until, 1000 / BUYERS_A_SECOND, async () => {
    const orgId = randomUUID();
    visits.push({
      Deliveries: await paidup.deliver(history(orgId, 1)),
      "Cold checks": await paidup.read([checkOf(orgId)]),
      "Warm checks": await paidup.read([checkOf(orgId)]),
    });
  });
  return visits;
}

async function assertChangedOnce(paidup: Paidup, paddle: Paddle, account: Account, replies: Summary[]): Promise<void> {
  const { orgId, subscription } = account;
  const own = replies.filter((reply) => reply.subscription.id === subscription.id);
  assert.ok(own.every((reply) => reply.subscription.quantity === SEATS + 1), `A reply to ${orgId} lacks the new seat`);
  assert.equal(own.filter((reply) => reply.changed).length, 1, `Exactly one reply should tell ${orgId} of a change`);
  const updates = paddle.updated.filter((id) => id === subscription.id).length;
  assert.equal(updates, 1, `Paddle got ${updates} updates for ${orgId}`);
  await paidup.read([checkOf(orgId, SEATS + 1)]);
}

async function watchBesideChanges(paidup: Paidup, paddle: Paddle, accounts: Account[]): Promise<Visit[]> {
  for (const { subscription } of accounts) paddle.subscriptions.set(subscription.id, subscription);
  paddle.replyMs = PADDLE_SECONDS * 1000;
  let ended = 0;
  const repeated = accounts.slice(0, 1).flatMap((first) => Array<Account>(REPEATED_CHANGES).fill(first));
  const change = ({ orgId }: Account): Promise<Summary> =>
    paidup.post<Summary>(`${route(orgId)}/change`, { quantity: SEATS + 1 }).finally(() => ended++);

  async function keepSlow(): Promise<void> {
    await sleep(WATCH_MS);
    assert.equal(ended, 0, "A change ended while it should have been waiting");
    assert.ok(paddle.holding >= accounts.length, `Only ${paddle.holding} changes were waiting for Paddle`);
    // Those that wait for the lock need not take their turns slowly.
    paddle.replyMs = 0;
  }

  const changes = Promise.all([...accounts, ...repeated].map(change));
  const [replies, visits] = await Promise.all([changes, watchBuyers(paidup, keepSlow())]);
  for (const account of accounts) await assertChangedOnce(paidup, paddle, account, replies);
  return visits;
}

async function slowPaddle(paidup: Paidup, paddle: Paddle, accounts: Account[]): Promise<Figures> {
  const [unchanged, alone, beside] = [[...accounts], [] as Visit[], [] as Visit[]];
  for (const hasChanges of PERIODS) {
    const changed = unchanged.splice(0, hasChanges ? SUBSCRIPTIONS_CHANGED : 0);
    if (hasChanges) beside.push(...(await watchBesideChanges(paidup, paddle, changed)));
    else alone.push(...(await watchBuyers(paidup, sleep(WATCH_MS))));
  }
  const figures: Figures = {};
  for (const kind of ["Deliveries", "Cold checks", "Warm checks"] as const) {
    for (const [name, fraction] of Object.entries({ p50: 0.5, p99: 0.99, "the slowest": 1 })) {
      const figure = (visits: Visit[]): number => quantile(visits.flatMap((visit) => visit[kind].latencies), fraction);
      figures[`${kind}, no change in flight: ${name} (ms)`] = figure(alone);
      figures[`${kind}, beside a slow Paddle: ${name} (ms, target the same)`] = figure(beside);
    }
  }
  return figures;
}

/** `start` gives a Paidup on the empty `database`. */
export async function measureBilling(start: Start, database: Database): Promise<Figures> {
  const paddle = await Paddle.start();
  let paidup: Paidup | undefined;
  try {
    paidup = await start(...paddle.flags);
    await paidup.put(`${ADMIN}/apps/workspace`, {});
    await paidup.put(`${ADMIN}/apps/workspace/plans/team`, { price_ids: [SEATS_PRICE], per_unit: { seats: 1 } });
    const batches: Account[][] = [];
    while (batches.length < WARM_UP_BATCHES + BATCHES) batches.push(await addAccounts(paidup, BATCH));
    await projected(paidup, batches.length * BATCH);
    await settle(database);
    return { ...(await summariesAndChecks(paidup, batches)), ...(await slowPaddle(paidup, paddle, batches.flat())) };
  } finally {
    await paidup?.stop();
    paddle.stop();
  }
}
