// Selling, and the rest of a subscription's life. The app keeps no billing state of its own.

import { type Paidup, PaidupError } from "paidup";
import { isTemporary } from "./failures.ts";
import { formOf, type Handler, type Routes } from "./http.ts";
import { billing, review } from "./pages/billing.ts";
import { pay, thanks, unconfirmed, unpaid, waiting } from "./pages/checkout.ts";
import { redirect } from "./pages/html.ts";
import { pricing } from "./pages/pricing.ts";
import { refusal } from "./pages/projects.ts";

/** How often the success page asks about a payment before it leaves that to the buyer. */
const MOST_TRIES = 10;

/** What a buyer picks on the pricing page. Paidup checks it, and finds the price. */
export interface Choice {
  plan: string | undefined;
  interval: "month" | "year";
  quantity: number;
}

function choiceOf({ plan, interval, quantity = "1" }: Record<string, string>): Choice {
  return { plan, interval: interval === "year" ? "year" : "month", quantity: Number(quantity) };
}

/** Without a link from Paddle, the app's own page opens the transaction. */
function toCheckout(url: string | null | undefined, transactionId: string): Response {
  return redirect(url ?? `/pay?_ptxn=${encodeURIComponent(transactionId)}`);
}

export function billingRoutes(paidup: Paidup, orgId: string): Routes {
  // Each form names the subscription that its page showed. Paidup refuses one that is another org's.
  function button(action: "cancel" | "pause" | "undo" | "resume"): Handler {
    return async (request) => {
      await paidup.billing[action](orgId, { subscriptionId: (await formOf(request)).subscription_id });
      return redirect("/billing");
    };
  }

  return {
    "GET /pricing": async (request) => {
      const [plans, summary] = await Promise.all([paidup.billing.plans(), paidup.billing.summary(orgId)]);
      return pricing(plans, summary, choiceOf(await formOf(request)).interval);
    },

    "POST /checkout": async (request) => {
      const { checkoutUrl, transactionId } = await paidup.checkout({ orgId, ...choiceOf(await formOf(request)) });
      return toCheckout(checkoutUrl, transactionId);
    },

    // Paddle's default payment link points here. The emulator has a checkout page of its own.
    "GET /pay": pay,

    "GET /success": async (request) => {
      const query = await formOf(request);
      const [transactionId, tries] = [query._ptxn?.trim(), Math.max(1, Number(query.try) || 1)];
      if (!transactionId) return redirect("/");
      const { state } = await paidup.confirm(transactionId).catch((error) => {
        if (error instanceof PaidupError && error.code === "INVALID_REQUEST") return { state: "unpaid" };
        // Someone who has just paid should be asked to wait, not shown an error.
        if (isTemporary(error)) return { state: "pending" };
        throw error;
      });
      if (state === "unpaid") return unpaid();
      // A transaction that Paddle has never heard of is pending too, so the wait must have an end.
      if (state === "pending") {
        const address = `/success?_ptxn=${encodeURIComponent(transactionId)}`;
        return tries < MOST_TRIES ? waiting(`${address}&try=${tries + 1}`) : unconfirmed(address);
      }
      // The transaction may be anyone's, so the org's own access decides.
      const access = await paidup.access(orgId);
      return access.active ? thanks(access) : refusal(access, "That payment gives this account no plan.");
    },

    "GET /billing": async () => billing(await paidup.billing.summary(orgId)),

    "GET /billing/change": async (request) => {
      const [choice, { subscription }] = [choiceOf(await formOf(request)), await paidup.billing.summary(orgId)];
      if (!subscription) return redirect("/pricing");
      const preview = await paidup.billing.preview(orgId, { ...choice, subscriptionId: subscription.id });
      return review(choice, subscription.id, preview);
    },

    // The request says what should be true, so sending it twice charges once.
    "POST /billing/change": async (request) => {
      const form = await formOf(request);
      // Paidup refuses to charge more than the buyer was shown.
      const shown = { subscriptionId: form.subscription_id, expectedDueNow: form.expected_due_now ?? "0" };
      await paidup.billing.change(orgId, { ...choiceOf(form), ...shown });
      return redirect("/billing");
    },

    "POST /billing/cancel": button("cancel"),
    "POST /billing/pause": button("pause"),
    "POST /billing/undo": button("undo"),
    "POST /billing/resume": button("resume"),

    "POST /billing/payment-method": async (request) => {
      const subscriptionId = (await formOf(request)).subscription_id;
      const { url, transaction_id } = await paidup.billing.paymentMethod(orgId, { subscriptionId });
      return toCheckout(url, transaction_id);
    },

    "GET /billing/invoice": async (request) => {
      const { url } = await paidup.billing.invoice(orgId, (await formOf(request)).transaction_id ?? "");
      return redirect(url);
    },
  };
}
