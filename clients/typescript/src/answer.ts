// One app's part of what Paidup says about an account, and how long that holds.

import type * as api from "./api.js";

export interface Answer extends api.AppAccess {
  entitlements: api.Entitlement[];
}

export function noAccess(): Answer {
  return { active: false, plan: null, features: [], limits: {}, entitlements: [] };
}

/** Undefined if the reply says nothing of `app`. */
export function answerFor(app: string, reply: api.Access): Answer | undefined {
  const entitlements = reply.entitlements.filter((it) => it.app_key === app);
  const plans = reply.apps && Object.hasOwn(reply.apps, app) ? reply.apps[app] : undefined;
  if (!plans && entitlements.length === 0) return undefined;
  return { ...noAccess(), active: entitlements.some(unlocks), ...plans, entitlements };
}

/** Negotiated terms give no access. */
function unlocks(entitlement: api.Entitlement): boolean {
  return entitlement.active && !entitlement.features && !entitlement.limits;
}

/** When the first of its entitlements runs out. */
export function firstEnd(answer: Answer): number {
  return ends(answer).reduce((a, b) => Math.min(a, b), Infinity);
}

export function hasRunOut(answer: Answer, now: number): boolean {
  // Terms that have no end must not keep access that has one.
  const deciding = answer.active ? { ...answer, entitlements: answer.entitlements.filter(unlocks) } : answer;
  return firstEnd(deciding) <= now && ends(deciding).every((end) => end <= now);
}

function ends(answer: Answer): number[] {
  return answer.entitlements.filter((it) => it.active).map((it) => (it.until ? Date.parse(it.until) : Infinity));
}
