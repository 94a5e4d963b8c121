import { Access, type Source } from "../access.js";
import type { Limit } from "../api.js";
import { PaidupError } from "../error.js";

export interface FakeAccessOptions {
  plan?: string | null | undefined;
  features?: readonly string[] | undefined;
  /** `Infinity` is the same as "unlimited". */
  limits?: Readonly<Record<string, Limit>> | undefined;
  /** By default, whether there is a plan and it is not called "free". */
  active?: boolean | undefined;
  /** "live" by default. */
  source?: Source | undefined;
}

/** An answer for a unit test, made without a server. It has no entitlements. */
export function fakeAccess(options: FakeAccessOptions = {}): Access {
  const { plan = null, features = [], limits = {}, active, source = "live", ...unknown } = options;
  const [misspelled] = Object.keys(unknown);
  if (misspelled) throw new PaidupError("INVALID_OPTION", `fakeAccess has no option called ${misspelled}.`);
  if (!Array.isArray(features)) throw new PaidupError("INVALID_OPTION", "features must be an array of names.");
  const answer = {
    active: active ?? (plan !== null && plan !== "free"),
    plan,
    features: [...new Set(features)].sort(),
    limits: Object.fromEntries(Object.entries(limits).map(([name, value]) => [name, limitOf(name, value)])),
    entitlements: [],
  };
  return new Access(answer, source);
}

function limitOf(name: string, value: Limit): Limit {
  if (value === "unlimited" || value === Infinity) return "unlimited";
  if (Number.isSafeInteger(value) && value >= 0) return value;
  throw new PaidupError("INVALID_OPTION", `The limit ${name} must be a whole number, Infinity or "unlimited".`);
}
