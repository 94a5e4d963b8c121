// An account has two records: Paidup's last reply, and a notice of its last known change. A reply names the notice
// that stood when it was asked for, and is fresh only while that one stands. Replies and notices never share a key,
// so a slow reply can't undo a change, in any process and whatever the clocks say.

import type { Lookup } from "./account.js";
import { type Answer, firstEnd, hasRunOut } from "./answer.js";
import { within } from "./deadline.js";
import { describe, PaidupError } from "./error.js";
import { CAN_SHARE_PROMISES } from "./runtime.js";
import type { Store } from "./store.js";

const YES_MS = 30_000;
const NO_MS = 3_000;
export const STALE_MS = 3 * 24 * 3_600_000;
const STORE_TIMEOUT_MS = 500;

export interface Snapshot {
  at: number;
  /** The answer at that time, then what it becomes each time an entitlement runs out. */
  answers: Answer[];
}

interface Reply extends Snapshot {
  noticeId?: string;
}

/** What a message or a confirmation told. It serves only in an outage, as it may have come late. */
export interface News extends Snapshot {
  version?: number;
}

interface Notice extends News {
  id: string;
}

export interface Known {
  reply?: Reply;
  notice?: Notice;
}

export function freshAnswer({ reply, notice }: Known, now: number): Answer | undefined {
  const answer = reply?.answers[0];
  if (!answer || reply.noticeId !== notice?.id) return undefined;
  // Either way, as a clock can be set back.
  const age = Math.abs(now - reply.at);
  return age < (answer.active ? YES_MS : NO_MS) && now < firstEnd(answer) ? answer : undefined;
}

export function lastAnswer({ reply, notice }: Known, now: number): Answer | undefined {
  const noticeIsNewer = notice?.answers.length && (!reply || (reply.noticeId !== notice.id && reply.at <= notice.at));
  const last = noticeIsNewer ? notice : reply;
  if (!last || now - last.at >= STALE_MS) return undefined;
  const answer = last.answers.find((it) => now < firstEnd(it)) ?? last.answers.at(-1);
  return answer && !hasRunOut(answer, now) ? answer : undefined;
}

export class Cache {
  readonly #store: Store;
  readonly #prefix: string;
  readonly #report: (error: PaidupError) => void;
  /** The last change in line for each notice, so that two messages at once are compared with each other. */
  readonly #changes = new Map<string, Promise<void>>();

  /** `scope` keeps apart the apps and servers that share a store. */
  constructor(store: Store, scope: string, report: (error: PaidupError) => void) {
    this.#store = store;
    this.#prefix = `paidup:js1:${encodeURIComponent(scope)}`;
    this.#report = report;
  }

  async read(lookup: Lookup): Promise<Known> {
    const [reply, notice] = await Promise.all([this.#get<Reply>(this.#replyKey(lookup)), this.#notice(lookup)]);
    return { reply, notice };
  }

  /** Keeps a reply, unless the account has changed, or a later ask has been answered, since it was asked for. */
  async save(lookup: Lookup, snapshot: Snapshot, noticeId: string | undefined): Promise<void> {
    const { reply, notice } = await this.read(lookup);
    if (notice?.id !== noticeId) return;
    // One that is dated in the future is from before a clock was set back.
    if (reply && reply.noticeId === noticeId && snapshot.at < reply.at && reply.at <= Date.now()) return;
    await this.#set(this.#replyKey(lookup), { ...snapshot, noticeId });
  }

  /** Makes the next ask about the org go to Paidup. */
  async expireOrg(orgId: string, news?: News): Promise<void> {
    const key = this.#noticeKey(orgId);
    const change = async (): Promise<void> => {
      const before = await this.#get<Notice>(key);
      const isNewer = news && (news.version ?? Infinity) > (before?.version ?? -1);
      await this.#set(key, { at: 0, answers: [], ...before, ...(isNewer && news), id: crypto.randomUUID() });
    };
    if (!CAN_SHARE_PROMISES) return change();
    const mine = (this.#changes.get(key) ?? Promise.resolve()).then(change, change);
    this.#changes.set(key, mine);
    await mine.finally(() => this.#changes.get(key) === mine && this.#changes.delete(key));
  }

  /** A change doesn't tell which emails and ids lead to it, so all that were not asked for by org expire together. */
  async expireOtherNames(): Promise<void> {
    await this.#set(this.#noticeKey(), { at: 0, answers: [], id: crypto.randomUUID() });
  }

  readFreePlan(): Promise<Snapshot | undefined> {
    return this.#get(`${this.#prefix}:free`);
  }

  saveFreePlan(snapshot: Snapshot): Promise<void> {
    return this.#set(`${this.#prefix}:free`, snapshot);
  }

  #notice({ field, id }: Lookup): Promise<Notice | undefined> {
    return this.#get(this.#noticeKey(field === "org_id" ? id : undefined));
  }

  #replyKey({ field, id }: Lookup): string {
    return `${this.#prefix}:${field}:${encodeURIComponent(id)}`;
  }

  #noticeKey(orgId = ""): string {
    return `${this.#prefix}:notice:${encodeURIComponent(orgId)}`;
  }

  #get<T extends Snapshot>(key: string): Promise<T | undefined> {
    return this.#tolerate(async () => {
      const value = await bounded(this.#store.get(key));
      if (value === null || value === undefined) return undefined;
      // Some Redis clients parse JSON by themselves.
      const record: T = typeof value === "string" ? JSON.parse(value) : value;
      if (typeof record.at === "number" && record.answers.every((it) => Array.isArray(it.entitlements))) return record;
      throw new Error("It holds something else under one of the client's keys.");
    });
  }

  async #set(key: string, record: Reply | Notice): Promise<void> {
    await this.#tolerate(async () => bounded(this.#store.set(key, JSON.stringify(record), STALE_MS / 1000)));
  }

  async #tolerate<T>(work: () => Promise<T>): Promise<T | undefined> {
    try {
      return await work();
    } catch (cause) {
      this.#report(new PaidupError("STORE_FAILED", `The store failed: ${describe(cause)}`, { cause }));
      return undefined;
    }
  }
}

/** A store that answers at once is spared the timer. */
function bounded<T>(result: T | Promise<T>): T | Promise<T> {
  return typeof result === "object" && result !== null ? within(STORE_TIMEOUT_MS, () => result) : result;
}
