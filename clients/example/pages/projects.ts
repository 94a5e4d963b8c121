// The app's own pages, which show what the plan allows.

import type { Access } from "paidup";
import { html, notice, page } from "./html.ts";
import { planName } from "./words.ts";

/** A `default` answer is a guess, so it must not tell a payer to pay. */
const unchecked = (): Response => notice("Your plan can't be checked right now. Try again soon.", 503);

/** What a subscriber should know, by the `reason` of their entitlement. */
const NEWS: Record<string, string> = {
  trialing: "You are on a free trial.",
  ending: "Your subscription ends with this billing period.",
  grace: "Your last payment failed. Update your card to keep your plan.",
  past_due: "Your plan is locked until your overdue payment is made.",
};

export function home(access: Access, projects: string[]): Response {
  if (access.source === "default") return unchecked();
  const news = access.entitlements.map((it) => NEWS[it.reason]).find(Boolean);
  const limit = access.limit("projects");
  return page(
    "Projects",
    html`${news && html`<p class="news">${news} <a href="/billing">Manage billing</a>`}
      <p>Plan: ${planName(access.plan, access.limit("seats"))}.
        ${projects.length} of ${limit < Infinity ? limit : "unlimited"} projects.
      <ul>${projects.map((name) => html`<li>${name}`)}</ul>
      <form method="post" action="/projects">
        <label>Name <input name="name" required></label> <button>Add</button>
      </form>`,
  );
}

export function refusal(access: Access, why: string): Response {
  if (access.source === "default") return unchecked();
  return page("Not in your plan", html`<p>${why} <a href="/pricing">See the plans</a>.`, 402);
}
