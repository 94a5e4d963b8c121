// Paidup as it is usually run: deliveries arrive, two channels forward them, and an app checks access meanwhile.
import assert from "node:assert/strict";
import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { WARM_ACCOUNTS } from "./checks.ts";
import { history, type SubscriptionEvent, traffic } from "./events.ts";
import { type Figures, throughputFigures } from "./measure.ts";
import { ADMIN, type Paidup } from "./paidup.ts";
import { Receiver } from "./receiver.ts";
import { projected } from "./standings.ts";

export const CHANNEL_DELIVERIES = 10_000;
/** Channels refuse loopback addresses by default. */
export const CHANNEL_SETTINGS = { PAIDUP_CHANNEL_ALLOW: "127.0.0.1/32" };
/** Shown but not asserted, because timings depend on the machine. */
const TARGET_P99_MS = 20;
/** Within the five minutes for which a message's signature holds. */
const DRAIN_TIMEOUT_MS = 120_000;

interface Channel {
  events: string;
  secret: string;
  receiver: Receiver;
  /** How many messages it should get. */
  expected: number;
}

interface Message<Data> {
  type: string;
  data: Data;
}

interface AccessChange {
  account: { org_id: string };
  active: boolean;
}

async function addChannel(paidup: Paidup, receiver: Receiver, events: string, expected: number): Promise<Channel> {
  const body = { kind: "http", url: receiver.url, events: [events] };
  const { secret } = await paidup.post<{ secret: string }>(`${ADMIN}/channels`, body);
  return { events, secret, receiver, expected };
}

export async function queued(paidup: Paidup): Promise<number> {
  const { channels } = await paidup.get<{ channels: { pending: number }[] }>(`${ADMIN}/channels`);
  return channels.reduce((sum, { pending }) => sum + pending, 0);
}

/** Also waits for an empty queue, so that a surplus message can't go unseen. Paidup is polled last, to add no load. */
async function drained(paidup: Paidup, channels: Channel[]): Promise<void> {
  for (const deadline = Date.now() + DRAIN_TIMEOUT_MS; Date.now() < deadline; await sleep(100)) {
    const hasAll = channels.every(({ receiver, expected }) => receiver.count >= expected);
    if (hasAll && (await queued(paidup)) === 0) return;
  }
  const counts = channels.map(({ events, receiver, expected }) => `${events} got ${receiver.count} of ${expected} messages`);
  assert.fail(`The channels did not drain in ${DRAIN_TIMEOUT_MS / 1000} s: ${counts.join(", ")}, and ${await queued(paidup)} are queued`);
}

function received<Data>({ events, receiver, secret, expected }: Channel): Message<Data>[] {
  assert.equal(receiver.count, expected, `${events} got ${receiver.count} messages instead of ${expected}`);
  return receiver.messages(secret) as Message<Data>[];
}

function assertEventsForwarded(channel: Channel, events: SubscriptionEvent[]): void {
  const messages = new Map(received<SubscriptionEvent>(channel).map((message) => [message.data.event_id, message]));
  for (const event of events) {
    const message = messages.get(event.event_id);
    assert.ok(message, `${event.event_id} was not forwarded`);
    assert.deepEqual([message.type, message.data], [event.event_type, event]);
  }
}

function assertAccessAnnounced(channel: Channel, orgIds: Set<string>): void {
  const messages = new Map(received<AccessChange>(channel).map((message) => [message.data.account.org_id, message]));
  for (const orgId of orgIds) {
    const message = messages.get(orgId);
    assert.ok(message?.type === "access.changed" && message.data.active, `No message says that ${orgId} has access`);
  }
}

/** Projected before the channels exist, so that they cause no message. Their deliveries are also the warm-up. */
async function warmAccounts(paidup: Paidup, count: number): Promise<string[]> {
  const orgIds = Array.from({ length: count }, () => randomUUID());
  await paidup.deliver(orgIds.flatMap((orgId) => history(orgId, 1)));
  await projected(paidup, count);
  await paidup.check(orgIds);
  return orgIds;
}

/** Needs a `paidup` with `CHANNEL_SETTINGS` and an empty database, and stops it at the end. */
export async function measureChannels(paidup: Paidup, deliveries = CHANNEL_DELIVERIES, warm = WARM_ACCOUNTS): Promise<Figures> {
  const [accessReceiver, eventReceiver] = await Promise.all([Receiver.start(), Receiver.start()]);
  try {
    const warmOrgIds = await warmAccounts(paidup, warm);
    const bodies = traffic(deliveries);
    const events = bodies.map((body) => JSON.parse(body) as SubscriptionEvent);
    const orgIds = new Set(events.map((event) => event.data.custom_data.org_id));
    // One message for each account: whichever event comes first gives access, and the rest change nothing.
    const accessChannel = await addChannel(paidup, accessReceiver, "access.changed", orgIds.size);
    const eventChannel = await addChannel(paidup, eventReceiver, "subscription.*", events.length);

    const delivering = paidup.deliver(bodies);
    const [throughput, deliveredAt, checks] = await Promise.all([
      delivering,
      delivering.then(() => performance.now()),
      paidup.checkRepeatedly(warmOrgIds, delivering),
    ]);
    await drained(paidup, [accessChannel, eventChannel]);
    assertAccessAnnounced(accessChannel, orgIds);
    assertEventsForwarded(eventChannel, events);

    const drainedAt = Math.max(deliveredAt, accessReceiver.lastReceivedAt, eventReceiver.lastReceivedAt);
    return {
      ...throughputFigures("two channels", throughput),
      [`Access checks, two channels: p99 (ms, target under ${TARGET_P99_MS})`]: checks.p99,
      "Both channels drained, after the last delivery (s)": (drainedAt - deliveredAt) / 1000,
    };
  } finally {
    await paidup.stop();
    accessReceiver.stop();
    eventReceiver.stop();
  }
}
