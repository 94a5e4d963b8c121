import type { Access } from "paidup";

const { PADDLE_CLIENT_TOKEN = "", PADDLE_JS_URL = "https://cdn.paddle.com/paddle/v2/paddle.js" } = process.env;

const escape = (text: string | null): string => (text ?? "").replace(/[&<>"']/g, (it) => `&#${it.charCodeAt(0)};`);

function page(title: string, body: string, status = 200, headers: Record<string, string> = {}): Response {
  const html = `<!doctype html>
    <html lang="en">
      <meta name="viewport" content="width=device-width, initial-scale=1">
      <title>${title} · Planner</title>
      <link rel="icon" href="data:,">
      <style>body { font: 1rem/1.5 system-ui; max-width: 36rem; margin: 2rem auto; padding: 0 1rem }</style>
      <nav>
        <a href="/">Projects</a> · <a href="/export">Export</a> · <a href="/pricing">Pricing</a> ·
        <a href="/billing">Billing</a>
      </nav>
      <main><h1>${title}</h1>${body}</main>
    </html>`;
  return new Response(html, { status, headers: { "content-type": "text/html; charset=utf-8", ...headers } });
}

/** A `default` answer is a guess, so it must not tell a payer to pay. */
const unchecked = (): Response => notice("Your plan can't be checked right now. Try again soon.", 503);

/** What a subscriber should know, by the `reason` of their entitlement. */
const NEWS: Record<string, string> = {
  trialing: "You are on a free trial.",
  ending: "Your subscription ends with this billing period.",
  grace: "Your last payment failed. Update your card to keep Pro.",
  past_due: "Pro is locked until your overdue payment is made.",
};

function news({ entitlements }: Access): string {
  const text = entitlements.map((it) => NEWS[it.reason]).find(Boolean);
  return text ? `<p><strong>${text}</strong> <a href="/billing">Manage billing</a>` : "";
}

export function home(access: Access, projects: string[]): Response {
  if (access.source === "default") return unchecked();
  const limit = access.limit("projects");
  return page(
    "Projects",
    `${news(access)}
    <p>Plan: ${escape(access.plan ?? "none")}. ${projects.length} of ${limit < Infinity ? limit : "unlimited"} projects.
    <ul>${projects.map((name) => `<li>${escape(name)}`).join("")}</ul>
    <form method="post" action="/projects">
      <label>Name <input name="name" required></label> <button>Add</button>
    </form>`,
  );
}

export function pricing(access: Access): Response {
  if (access.source === "default") return unchecked();
  const buy = `<form method="post" action="/checkout"><button>Buy Pro</button></form>`;
  return page(
    "Pricing",
    `<h2>Free</h2><p>Two projects.
    <h2>Pro</h2><p>Any number of projects, and export.
    ${access.active ? `<p><a href="/billing">Manage billing</a>` : buy}`,
  );
}

/** Paddle.js opens the transaction that `_ptxn` in the address names. */
export function pay(): Response {
  return page(
    "Checkout",
    `<script src="${escape(PADDLE_JS_URL)}"></script>
    <script data-token="${escape(PADDLE_CLIENT_TOKEN)}">
      const { token } = document.currentScript.dataset;
      if (token.startsWith("test_")) Paddle.Environment.set("sandbox");
      Paddle.Initialize({
        token,
        eventCallback({ name, data }) {
          if (name === "checkout.completed") location.assign("/success?_ptxn=" + data.transaction_id);
        },
      });
    </script>`,
  );
}

export function waiting(next: string): Response {
  return page("One moment", "<p>Your payment is being confirmed.", 200, { refresh: `2; url=${next}` });
}

export function unconfirmed(again: string): Response {
  return page(
    "Not confirmed yet",
    `<p>We have no word of that payment. If you have paid, don't pay again: your plan starts when the payment arrives.
    <p><a href="${escape(again)}">Check again</a>`,
  );
}

export function unpaid(): Response {
  return page("Not paid", `<p>That checkout has not been paid. <a href="/pricing">See the plans</a>.`, 402);
}

export function nothingBilled(): Response {
  return page("Billing", `<p>You have not bought anything yet. <a href="/pricing">See the plans</a>.`);
}

export function thanks(access: Access): Response {
  return page("Thank you", `<p>You are on ${escape(access.plan)}.`);
}

export function refusal(access: Access, why: string): Response {
  if (access.source === "default") return unchecked();
  return page("Not in your plan", `<p>${escape(why)} <a href="/pricing">See the plans</a>.`, 402);
}

export function notice(text: string, status: number): Response {
  return page("Sorry", `<p>${escape(text)}`, status);
}
