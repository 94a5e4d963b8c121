// How long a new buyer waits beside someone else's heavy work: a large account, or a channel's backlog.
import assert from "node:assert/strict";
import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { queued } from "./channels.ts";
import { charges, history, SEATS_PRICE } from "./events.ts";
import { BURST, type Figures } from "./measure.ts";
import { ADMIN, type Paidup } from "./paidup.ts";
import { Receiver } from "./receiver.ts";
import { projected } from "./standings.ts";

/** Shown but not asserted, because timings depend on the machine. */
export const MESSAGE_TARGET = "s, target under 2";
const MESSAGE_TIMEOUT_MS = 60_000;
const WATCH_MS = 15_000;
const BACKLOG = 50_000;

/** Starts `attempt` again and again until `work` is done, without waiting for the last. Gives the longest, in ms. */
export async function slowestBeside(work: Promise<unknown>, everyMs: number, attempt: () => Promise<unknown>): Promise<number> {
  const done = work.then(() => true);
  const attempts: Promise<number>[] = [];
  do {
    const start = performance.now();
    const timed = attempt().then(() => performance.now() - start);
    // Its failure is reported below.
    timed.catch(() => {});
    attempts.push(timed);
  } while (!(await Promise.race([done, sleep(everyMs, false)])));
  return Math.max(...(await Promise.all(attempts)));
}

/** The longest time from a new buyer's delivery to their `access.changed`, in seconds. */
export async function slowestMessage(paidup: Paidup, receiver: Receiver, work: Promise<unknown>): Promise<number> {
  async function buy(): Promise<void> {
    const orgId = randomUUID();
    const told = receiver.toldOf(orgId).then(() => true);
    await paidup.deliver(history(orgId, 1));
    assert.ok(await Promise.race([told, sleep(MESSAGE_TIMEOUT_MS, false, { ref: false })]), "A buyer's message never came");
  }
  return (await slowestBeside(work, 300, buy)) / 1000;
}

/** Runs `measure` with a receiver that keeps nothing, and stops both at the end. */
export async function withReceiver(paidup: Paidup, measure: (receiver: Receiver) => Promise<Figures>): Promise<Figures> {
  const receiver = Object.assign(await Receiver.start(), { keeps: false });
  try {
    return await measure(receiver);
  } finally {
    await paidup.stop();
    receiver.stop();
  }
}

export function subscribe(paidup: Paidup, receiver: Receiver, ...events: string[]): Promise<unknown> {
  return paidup.post(`${ADMIN}/channels`, { kind: "http", url: receiver.url, events });
}

/** One subscription with usage charges: while they arrive at full speed, and then while it gets ten a second. */
export function measureLargeAccounts(paidup: Paidup): Promise<Figures> {
  return withReceiver(paidup, async (receiver) => {
    await subscribe(paidup, receiver, "access.changed");
    const figures: Figures = {};
    for (const events of [10_000, 100_000]) {
      const orgId = randomUUID();
      const [subscription = ""] = history(orgId, 1);
      async function fill(): Promise<void> {
        await paidup.deliver([subscription]);
        for (let left = events; left > 0; left -= BURST / 4) await paidup.deliver(charges(subscription, BURST / 4));
      }
      const name = `A buyer's message beside an account of ${events.toLocaleString("en")} events`;
      figures[`${name}, while they arrive (${MESSAGE_TARGET})`] = await slowestMessage(paidup, receiver, fill());
      const charging = slowestBeside(sleep(WATCH_MS), 100, () => paidup.deliver(charges(subscription, 1)));
      figures[`${name}, at ten more a second (${MESSAGE_TARGET})`] = await slowestMessage(paidup, receiver, charging);
      assert.equal((await paidup.get<{ total: number }>(`${ADMIN}/standings?active=true&q=${orgId}`)).total, 1);
    }
    return figures;
  });
}

/** Half of the backlog is from a change to the catalog, and half is copies of renewals. */
export function measureBacklog(paidup: Paidup): Promise<Figures> {
  return withReceiver(paidup, async (receiver) => {
    // More than half, as the receiver takes some meanwhile.
    const accounts = Array.from({ length: BACKLOG * 0.56 }, () => history(randomUUID(), 2));
    await paidup.deliver(accounts.map(([created = ""]) => created));
    await projected(paidup, accounts.length);
    receiver.replyMs = 200;
    await subscribe(paidup, receiver, "access.changed", "subscription.*");
    await paidup.put(`${ADMIN}/apps/workspace`, {});
    await paidup.put(`${ADMIN}/apps/workspace/plans/team`, { price_ids: [SEATS_PRICE] });
    await projected(paidup, accounts.length, "plan=team");
    await paidup.deliver(accounts.map(([, renewed = ""]) => renewed));

    const slowest = await slowestMessage(paidup, receiver, sleep(WATCH_MS));
    assert.ok((await queued(paidup)) >= BACKLOG, "The backlog was too short");
    return { [`A buyer's message beside a backlog of ${BACKLOG.toLocaleString("en")} (${MESSAGE_TARGET})`]: slowest };
  });
}
