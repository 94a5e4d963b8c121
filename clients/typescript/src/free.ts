// What an account has without paying, which is the answer of last resort in an outage.

import { type Answer, noAccess } from "./answer.js";
import type { PricedPlan } from "./api.js";
import type { Cache, Snapshot } from "./cache.js";

/** How often an unchanged free plan is written again, so that the store keeps it. */
const REWRITE_MS = 3_600_000;

export class FreePlan {
  readonly #cache: Cache;
  /** Kept here too, as a store may lose anything. */
  #seen: Snapshot | undefined;
  #savedAt = -Infinity;

  constructor(cache: Cache) {
    this.#cache = cache;
  }

  /** Learns from an answer that nothing but the free plan went into. An add-on or a grant leaves `active` false too. */
  async learn(answers: Answer[], at: number): Promise<void> {
    const bare = answers.find((answer) => !answer.active && !answer.entitlements.some((it) => it.active));
    if (!bare || (this.#seen && at < this.#seen.at && this.#seen.at <= Date.now())) return;
    const { plan, features, limits } = structuredClone(bare);
    const seen = { at, answers: [{ ...noAccess(), plan, features, limits }] };
    const isSame = JSON.stringify(seen.answers) === JSON.stringify(this.#seen?.answers);
    this.#seen = seen;
    if (isSame && Math.abs(at - this.#savedAt) < REWRITE_MS) return;
    this.#savedAt = at;
    await this.#cache.saveFreePlan(seen);
  }

  /** An account has one unit of the free plan. */
  async learnFromList(plans: PricedPlan[], at: number): Promise<void> {
    const free = plans.find((it) => it.kind === "free");
    if (!free) return;
    const limits = new Map(Object.entries(free.limits));
    for (const [name, each] of Object.entries(free.per_unit)) {
      const limit = limits.get(name) ?? 0;
      if (limit !== "unlimited") limits.set(name, limit + each);
    }
    const answer = { plan: free.plan_key, features: [...free.features].sort(), limits: Object.fromEntries(limits) };
    await this.learn([{ ...noAccess(), ...answer }], at);
  }

  async answer(): Promise<Answer> {
    const stored = await this.#cache.readFreePlan();
    if (stored && stored.at > (this.#seen?.at ?? -Infinity)) this.#seen = stored;
    return structuredClone(this.#seen?.answers[0]) ?? noAccess();
  }
}
