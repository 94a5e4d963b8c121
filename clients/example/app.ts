// Everything that an app asks of Paidup. A route takes a `Request` and gives a `Response`, as in most frameworks.

import { Paidup, PaidupError } from "paidup";
import * as pages from "./pages.ts";

const paidup = new Paidup({
  url: process.env.PAIDUP_URL,
  key: process.env.PAIDUP_KEY,
  webhookSecret: process.env.PAIDUP_WEBHOOK_SECRET,
  app: "planner",
});

// A real app takes the org from its session, never from the request's address or body, and has a database.
const orgId = "acme";
const projects: string[] = [];

const redirect = (location: string): Response => new Response(null, { status: 303, headers: { location } });

export const routes: Record<string, (request: Request) => Response | Promise<Response>> = {
  "GET /": async () => pages.home(await paidup.access(orgId), projects),

  "POST /projects": async (request) => {
    const [access, form] = await Promise.all([paidup.access(orgId), request.formData()]);
    if (projects.length >= access.limit("projects")) return pages.refusal(access, "Your plan has no room for more.");
    projects.push(String(form.get("name")));
    return redirect("/");
  },

  "GET /export": async () => {
    const access = await paidup.access(orgId);
    return access.can("export") ? Response.json(projects) : pages.refusal(access, "Export is part of Pro.");
  },

  "GET /pricing": async () => pages.pricing(await paidup.access(orgId)),

  "POST /checkout": async () => {
    try {
      const { checkoutUrl, transactionId } = await paidup.checkout({ orgId, plan: "pro" });
      return redirect(checkoutUrl ?? `/pay?_ptxn=${encodeURIComponent(transactionId)}`);
    } catch (error) {
      const code = error instanceof PaidupError && error.code;
      if (code === "ENTITLEMENT_ALREADY_ACTIVE") return redirect("/");
      if (code === "SUBSCRIPTION_EXISTS") return redirect("/billing");
      throw error;
    }
  },

  // Paddle's default payment link points here.
  "GET /pay": () => pages.pay(),

  "GET /success": async (request) => {
    const transactionId = new URL(request.url).searchParams.get("transaction");
    if (!transactionId) return redirect("/");
    const { state } = await paidup.confirm(transactionId).catch((error) => {
      // Someone who has just paid should be asked to wait, not shown an error.
      if (error instanceof PaidupError && error.code === "UNAVAILABLE") return { state: "pending" };
      throw error;
    });
    if (state === "pending") return pages.waiting();
    // The transaction may be anyone's, so the org's own access decides.
    const access = await paidup.access(orgId);
    return access.active ? pages.thanks(access) : pages.refusal(access, "That payment did not go through.");
  },

  "GET /billing": async () => {
    const { url, shared } = await paidup.portal({ orgId });
    return shared ? pages.notice("Use the link in your receipt to manage billing.", 403) : redirect(url);
  },

  // An `http` channel for `access.changed` points here, so that a change need not wait for the cache to expire.
  "POST /webhooks/paidup": async (request) => {
    try {
      await paidup.verify(await request.text(), request.headers);
      return new Response(null, { status: 204 });
    } catch (error) {
      if (error instanceof PaidupError && error.code === "INVALID_SIGNATURE")
        return new Response(null, { status: 400 });
      throw error;
    }
  },
};
