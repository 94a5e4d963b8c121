// The pages around a payment.

import type { Access } from "paidup";
import { html, page } from "./html.ts";
import { planName } from "./words.ts";

const { PADDLE_CLIENT_TOKEN = "", PADDLE_JS_URL = "https://cdn.paddle.com/paddle/v2/paddle.js" } = process.env;

/** Paddle.js opens the transaction that `_ptxn` in the address names. */
export function pay(): Response {
  return page(
    "Checkout",
    html`<script src="${PADDLE_JS_URL}"></script>
      <script data-token="${PADDLE_CLIENT_TOKEN}">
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
  return page("One moment", html`<p>Your payment is being confirmed.`, 200, { refresh: `2; url=${next}` });
}

export function unconfirmed(again: string): Response {
  return page(
    "Not confirmed yet",
    html`<p>We have no word of that payment. If you have paid, don't pay again: your plan starts when it arrives.
      <p><a href="${again}">Check again</a>`,
  );
}

export function unpaid(): Response {
  return page("Not paid", html`<p>That checkout has not been paid. <a href="/pricing">See the plans</a>.`, 402);
}

export function thanks(access: Access): Response {
  return page("Thank you", html`<p>You are on ${planName(access.plan, access.limit("seats"))}.`);
}
