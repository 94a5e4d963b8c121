import type { Answer } from "./answer.js";
import type { Entitlement } from "./api.js";

/**
 * - `live`: Paidup just said so.
 * - `cached`: it said so moments ago.
 * - `stale`: it isn't answering, and this is what it last said.
 * - `default`: it isn't answering and no earlier answer holds. This is the free plan if the client has seen it.
 */
export type Source = "live" | "cached" | "stale" | "default";

/** What an account has of the app. `JSON.stringify` keeps all of it, with an unlimited limit as "unlimited". */
export class Access {
  /** Whether it has paid, or been granted access. The free plan, add-ons and negotiated terms leave it false. */
  readonly active: boolean;
  /** Its highest paid plan, else the free one, else null. */
  readonly plan: string | null;
  readonly features: readonly string[];
  readonly limits: Readonly<Answer["limits"]>;
  /** Its subscriptions, purchases and grants, ended ones included. */
  readonly entitlements: readonly Entitlement[];
  readonly source: Source;

  constructor(answer: Answer, source: Source) {
    this.active = answer.active;
    this.plan = answer.plan ?? null;
    this.features = answer.features;
    this.limits = answer.limits;
    this.entitlements = answer.entitlements;
    this.source = source;
  }

  can(feature: string): boolean {
    return this.features.includes(feature);
  }

  /** `Infinity` if it is unlimited, and 0 if none of the account's plans has it. */
  limit(name: string): number {
    const limit = Object.hasOwn(this.limits, name) ? this.limits[name] : 0;
    return limit === "unlimited" ? Infinity : Number(limit);
  }
}
