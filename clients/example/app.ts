// Everything that an app asks of Paidup. A route takes a `Request` and gives a `Response`, as in most frameworks.

import { type Paidup, PaidupError } from "paidup";
import * as pages from "./pages.ts";

export type Handler = (request: Request) => Response | Promise<Response>;

// A real app takes the org from its session, never from the request's address or body.
const orgId = "acme";

/** How often the success page asks about a payment before it leaves that to the buyer. */
const MOST_TRIES = 10;

const redirect = (location: string): Response => new Response(null, { status: 303, headers: { location } });
const codeOf = (error: unknown): string | undefined => (error instanceof PaidupError ? error.code : undefined);

/** It is given its client, so that a test can give it the emulator's. */
export function createApp(paidup: Paidup): Handler {
  const projects: string[] = [];

  const routes: Record<string, Handler> = {
    "GET /": async () => pages.home(await paidup.access(orgId), projects),

    "POST /projects": async (request) => {
      const name = new URLSearchParams(await request.text()).get("name")?.trim();
      if (!name) return pages.notice("A project needs a name.", 400);
      const access = await paidup.access(orgId);
      if (projects.length >= access.limit("projects")) return pages.refusal(access, "Your plan has no room for more.");
      projects.push(name);
      return redirect("/");
    },

    "GET /export": async () => {
      const access = await paidup.access(orgId);
      return access.can("export") ? Response.json(projects) : pages.refusal(access, "Export is part of Pro.");
    },

    // A customer may have just come back from the portal, so this page doesn't trust the cache.
    "GET /pricing": async () => pages.pricing(await paidup.access(orgId, { fresh: true })),

    "POST /checkout": async () => {
      try {
        const { checkoutUrl, transactionId } = await paidup.checkout({ orgId, plan: "pro" });
        return redirect(checkoutUrl ?? `/pay?_ptxn=${encodeURIComponent(transactionId)}`);
      } catch (error) {
        if (codeOf(error) === "ENTITLEMENT_ALREADY_ACTIVE") return redirect("/");
        if (codeOf(error) === "SUBSCRIPTION_EXISTS") return redirect("/billing");
        throw error;
      }
    },

    // Paddle's default payment link points here. The emulator has a checkout page of its own.
    "GET /pay": () => pages.pay(),

    "GET /success": async (request) => {
      const query = new URL(request.url).searchParams;
      const [transactionId, tries] = [query.get("_ptxn")?.trim(), Math.max(1, Number(query.get("try")) || 1)];
      if (!transactionId) return redirect("/");
      const { state } = await paidup.confirm(transactionId).catch((error) => {
        if (codeOf(error) === "INVALID_REQUEST") return { state: "unpaid" };
        // Someone who has just paid should be asked to wait, not shown an error.
        if (isTemporary(error)) return { state: "pending" };
        throw error;
      });
      if (state === "unpaid") return pages.unpaid();
      // A transaction that Paddle has never heard of is pending too, so the wait must have an end.
      if (state === "pending") {
        const address = `/success?_ptxn=${encodeURIComponent(transactionId)}`;
        return tries < MOST_TRIES ? pages.waiting(`${address}&try=${tries + 1}`) : pages.unconfirmed(address);
      }
      // The transaction may be anyone's, so the org's own access decides.
      const access = await paidup.access(orgId);
      return access.active ? pages.thanks(access) : pages.refusal(access, "That payment gives this account no plan.");
    },

    "GET /billing": async () => {
      try {
        const { url, shared } = await paidup.portal({ orgId });
        return shared ? pages.notice("Use the link in your receipt to manage billing.", 403) : redirect(url);
      } catch (error) {
        // Only an org that has bought something has a portal.
        if (codeOf(error) === "NOT_FOUND") return pages.nothingBilled();
        throw error;
      }
    },

    // An `http` channel for `access.changed` points here, so that a change need not wait for the cache to expire.
    "POST /webhooks/paidup": async (request) => {
      try {
        await paidup.verify(await request.text(), request.headers);
        return new Response(null, { status: 204 });
      } catch (error) {
        if (codeOf(error) === "INVALID_SIGNATURE") return new Response(null, { status: 400 });
        throw error;
      }
    },
  };

  return async (request) => {
    const route = routes[`${request.method} ${new URL(request.url).pathname}`];
    try {
      return route ? await route(request) : pages.notice("There is no such page.", 404);
    } catch (error) {
      if (!(error instanceof PaidupError)) throw error;
      // The message is for whoever runs the app, and not for its visitors.
      console.error(`Paidup failed with ${error.code}: ${error.message}`);
      return isTemporary(error)
        ? pages.notice("Billing is not answering right now. Try again soon.", 503)
        : pages.notice("Billing is not set up correctly. The app's log says why.", 503);
    }
  };
}

/** Whether trying again may help, as opposed to a revoked key or a missing plan. */
function isTemporary(error: unknown): boolean {
  if (!(error instanceof PaidupError) || error.code === "APP_NOT_CONFIGURED") return false;
  return error.code === "UNAVAILABLE" || error.status === 429 || (error.status ?? 0) >= 500;
}
