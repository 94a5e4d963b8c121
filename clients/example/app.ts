// The app, and how it checks access. A route takes a `Request` and gives a `Response`, as in most frameworks.

import { type Paidup, PaidupError } from "paidup";
import { billingRoutes } from "./billing.ts";
import { failure } from "./failures.ts";
import { formOf, type Handler, isFromAnotherSite, type Routes } from "./http.ts";
import { notice, redirect } from "./pages/html.ts";
import { home, refusal } from "./pages/projects.ts";

// A real app takes the org from its session, never from the request's address or body. It also checks that the user
// may manage that org's billing, and names them to Paidup as `actor`.
const orgId = "acme";

/** It is given its client, so that a test can give it the emulator's. */
export function createApp(paidup: Paidup): Handler {
  const projects: string[] = [];

  const routes: Routes = {
    ...billingRoutes(paidup, orgId),

    "GET /": async () => home(await paidup.access(orgId), projects),

    "POST /projects": async (request) => {
      const name = (await formOf(request)).name?.trim();
      if (!name) return notice("A project needs a name.", 400);
      const access = await paidup.access(orgId);
      if (projects.length >= access.limit("projects")) return refusal(access, "Your plan has no room for more.");
      projects.push(name);
      return redirect("/");
    },

    "GET /export": async () => {
      const access = await paidup.access(orgId);
      return access.can("export") ? Response.json(projects) : refusal(access, "Export is part of Pro.");
    },

    // An `http` channel for `access.changed` points here, so that a change need not wait for the cache to expire.
    "POST /webhooks/paidup": async (request) => {
      try {
        await paidup.verify(await request.text(), request.headers);
        return new Response(null, { status: 204 });
      } catch (error) {
        if (!(error instanceof PaidupError) || error.code !== "INVALID_SIGNATURE") throw error;
        return new Response(null, { status: 400 });
      }
    },
  };

  return async (request) => {
    const route = routes[`${request.method} ${new URL(request.url).pathname}`];
    if (!route) return notice("There is no such page.", 404);
    // These forms charge a saved card, and a browser would send them for any site that asked.
    if (request.method === "POST" && isFromAnotherSite(request)) return notice("That came from another site.", 403);
    try {
      return await route(request);
    } catch (error) {
      if (error instanceof PaidupError) return failure(error);
      throw error;
    }
  };
}
