// Decides between the cache, Paidup and the fallback.

import { Access } from "./access.js";
import type { Lookup } from "./account.js";
import { type Answer, answerFor, firstEnd, noAccess } from "./answer.js";
import type * as api from "./api.js";
import { type Cache, freshAnswer, lastAnswer, type News, STALE_MS } from "./cache.js";
import { isOutage, PaidupError } from "./error.js";
import { FreePlan } from "./free.js";
import type { Http } from "./http.js";
import { Outage } from "./outage.js";
import { CAN_SHARE_PROMISES } from "./runtime.js";

const MOST_ENDS_AHEAD = 3;

/** A request that concurrent asks share. */
interface Flight {
  lookup: Lookup;
  noticeId: string | undefined;
  deadline: number;
  answer: Promise<Answer>;
}

export interface Parts {
  app: string;
  timeoutMs: number;
  http: Http;
  cache: Cache;
  report: (error: PaidupError) => void;
}

export class Checker {
  readonly freePlan: FreePlan;
  readonly #parts: Parts;
  readonly #flights = new Map<string, Flight>();
  readonly #outage: Outage;

  constructor(parts: Parts) {
    this.freePlan = new FreePlan(parts.cache);
    this.#parts = parts;
    this.#outage = new Outage(parts.timeoutMs);
  }

  async check(lookup: Lookup, fresh = false): Promise<Access> {
    const { cache, report } = this.#parts;
    const known = await cache.read(lookup);
    const now = Date.now();
    const cached = !fresh && freshAnswer(known, now);
    if (cached) return new Access(cached, "cached");

    const last = lastAnswer(known, now);
    const done = fresh ? undefined : this.#outage.admit(Boolean(last?.active));
    if (!fresh && !done) return this.#fallback(last);

    const started = performance.now();
    try {
      // A copy, as the asks that share it must not see each other's edits.
      return new Access(structuredClone(await this.#share(lookup, known.notice?.id, fresh)), "live");
    } catch (error) {
      if (!(error instanceof PaidupError)) throw error;
      if (!isOutage(error) && error.code !== "UNEXPECTED_REPLY") {
        // Paidup is back, and its refusal must not hide behind stale answers.
        this.#outage.end();
        throw error;
      }
      const waitedMs = performance.now() - started;
      // Read again, as a message may have come during the wait.
      const last = lastAnswer(await cache.read(lookup), Date.now());
      // A foreign reply is a proxy's error page if this address has worked before, and else a wrong address.
      if (!isOutage(error) && !last) throw error;
      this.#outage.failed(Boolean(last?.active), waitedMs);
      report(error);
      return await this.#fallback(last);
    } finally {
      done?.();
    }
  }

  /** Takes note of Paidup's word that an account has changed. Without an owner, it has no `orgId`. */
  async expire(orgId: string | undefined, news?: News): Promise<void> {
    await this.forget(orgId, news);
    this.#outage.end();
  }

  /** Has the next ask about the account go to Paidup. Its last answer remains only for an outage. */
  async forget(orgId: string | undefined, news?: News): Promise<void> {
    const { cache } = this.#parts;
    await Promise.all([cache.expireOtherNames(), orgId && cache.expireOrg(orgId, news)]);
    if (news) await this.freePlan.learn(news.answers, news.at);
    // The notices would do this, but not while the store is failing.
    for (const [key, { lookup }] of this.#flights) {
      if (lookup.field !== "org_id" || lookup.id === orgId) this.#flights.delete(key);
    }
  }

  async #fallback(last: Answer | undefined): Promise<Access> {
    return last ? new Access(last, "stale") : new Access(await this.freePlan.answer(), "default");
  }

  async #share(lookup: Lookup, noticeId: string | undefined, fresh: boolean): Promise<Answer> {
    const key = `${lookup.field}:${lookup.id}`;
    // A request that is under way may have been answered before the change that a fresh ask is looking for.
    const current = fresh ? undefined : this.#flights.get(key);
    // An edge runtime can abandon a request together with its timers, so that it never ends.
    if (current && current.noticeId === noticeId && performance.now() < current.deadline) return current.answer;
    const deadline = performance.now() + this.#parts.timeoutMs;
    const flight = { lookup, noticeId, deadline, answer: this.#askAndSave(lookup, noticeId, deadline) };
    if (!CAN_SHARE_PROMISES) return flight.answer;
    this.#flights.set(key, flight);
    return flight.answer.finally(() => this.#flights.get(key) === flight && this.#flights.delete(key));
  }

  async #askAndSave(lookup: Lookup, noticeId: string | undefined, deadline: number): Promise<Answer> {
    const at = Date.now();
    const answer = await this.#ask(lookup, this.#parts.timeoutMs);
    this.#outage.end();
    const answers = [answer, ...(await this.#lookAhead(lookup, answer, at + STALE_MS, deadline))];
    await Promise.all([this.#parts.cache.save(lookup, { at, answers }, noticeId), this.freePlan.learn(answers, at)]);
    return answer;
  }

  /** An answer doesn't say which plan gave what, so only Paidup can tell what is left when an entitlement runs out. */
  async #lookAhead(lookup: Lookup, answer: Answer, horizon: number, deadline: number): Promise<Answer[]> {
    const ahead: Answer[] = [];
    for (let last = answer; firstEnd(last) < horizon && ahead.length < MOST_ENDS_AHEAD; ahead.push(last)) {
      try {
        // `until` is cut to the millisecond.
        last = await this.#ask(lookup, Math.max(0, deadline - performance.now()), new Date(firstEnd(last) + 1));
      } catch {
        break;
      }
    }
    return ahead;
  }

  async #ask({ field, id }: Lookup, timeoutMs: number, at?: Date): Promise<Answer> {
    const { app, http } = this.#parts;
    const query = new URLSearchParams({ [field]: id, app_key: app, ...(at && { at: at.toISOString() }) });
    return (
      answerFor(app, await http.request<api.Access>(`/api/access?${query}`, "entitlements", timeoutMs)) ?? noAccess()
    );
  }
}
