// What a buyer is told when a call to Paidup fails. Paidup's own message is for whoever runs the app.

import { PaidupError } from "paidup";
import { html, page } from "./pages/html.ts";

const SENTENCES: Record<string, string> = {
  PAYMENT_FAILED: "Your card was declined, so nothing has changed. Update your card, and try again.",
  PRICE_CHANGED: "The amount has gone up since you saw it, so nothing was charged. Choose your plan again.",
  PRICE_RETIRED: "That price is no longer offered. Choose one of the current plans.",
  PAST_DUE: "A payment is overdue. Update your card to pay it first.",
  CHANGE_PENDING: "A move to a smaller plan is waiting. Take that back on the billing page first.",
  NOT_CHANGEABLE: "Your subscription can't be changed in that way now. Contact us if you need it to be.",
  BUSY: "Your subscription is being updated or renewed. Try again a little later.",
  OUTCOME_UNKNOWN: "We can't tell yet whether that went through. Look at your billing page in two minutes.",
  NO_SUBSCRIPTION: "This account has no such subscription. It may have ended.",
  SEVERAL_SUBSCRIPTIONS: "You have more than one subscription. Contact us to change them.",
  SUBSCRIPTION_EXISTS: "You already have a subscription, so that would bill you twice.",
  ENTITLEMENT_ALREADY_ACTIVE: "You already have a paid plan, so that would bill you twice.",
  NOT_FOUND: "This account has no such invoice.",
  INVALID_REQUEST: "That choice is not offered. Check the plan and the number of seats.",
};

// A change can be made although its reply is lost, so this doesn't say that nothing happened.
const DOWN = "Billing is not answering right now. Try again soon. Repeating a change never charges you twice.";

export function failure(error: PaidupError): Response {
  console.error(`Paidup failed with ${error.code}: ${error.message}`);
  const sentence = SENTENCES[error.code];
  const text = sentence ?? (isTemporary(error) ? DOWN : "Billing is not set up correctly. The app's log says why.");
  const status = sentence ? (error.status ?? 400) : 503;
  return page("Sorry", html`<p>${text}<p><a href="/billing">Go to billing</a>`, status);
}

/** Whether trying again may help, as opposed to a revoked key or a missing plan. */
export function isTemporary(error: unknown): boolean {
  if (!(error instanceof PaidupError) || error.code === "APP_NOT_CONFIGURED") return false;
  return error.code === "UNAVAILABLE" || error.status === 429 || (error.status ?? 0) >= 500;
}
