// Paddle, for the Paidup under test: a second process runs the emulator, and forwards its webhooks.

import { ADMIN_SECRET, Paidup, SECRET } from "./paidup.js";
import { PRICES } from "./shop.js";

export class Emulator {
  #server = new Paidup();

  /** Starts it with the shop's prices. */
  async start(paidup) {
    const forward = ["--forward", `${paidup.url}/api/webhooks/paddle`, "--forward-secret", SECRET];
    await this.#server.start({}, ["--emulator", ...forward]);
    const products = {};
    for (const { id, product: { name }, unit_price, billing_cycle } of Object.values(PRICES)) {
      products[name] ??= await this.api("POST", "/products", { name, tax_category: "standard" });
      const price = { amount: unit_price.amount, interval: billing_cycle.interval, product_id: products[name].id };
      await this.control("PUT", `/prices/${id}`, price);
    }
  }

  remove() {
    return this.#server.remove();
  }

  /** The settings under which Paidup takes this for Paddle. */
  get settings() {
    return { PADDLE_API_KEY: ADMIN_SECRET, PADDLE_API_URL: `${this.#server.url}/emulator/paddle` };
  }

  api(method, path, body) {
    return this.#server.api(method, `/emulator/paddle${path}`, body);
  }

  control(method, path, body) {
    return this.#server.api(method, `/emulator${path}`, body);
  }

  /** `ada` buys five seats of Team for `org_ada`. Gives the ids of her customer, subscription and transaction. */
  async subscribe(buyer, name) {
    const customer = await this.api("POST", "/customers", { email: `${buyer}@example.com`, name });
    const { id } = await this.api("POST", "/transactions", {
      customer_id: customer.id,
      items: [{ price_id: PRICES.teams.id, quantity: 5 }],
      custom_data: { scope: "app_entitlement", org_id: `org_${buyer}`, app_key: "teams" },
    });
    return this.control("POST", `/transactions/${id}/pay`, {});
  }

  /** Cancels, pauses or resumes a subscription now. */
  async change({ subscription_id }, action) {
    await this.api("POST", `/subscriptions/${subscription_id}/${action}`, { effective_from: "immediately" });
    // Only a control waits for the forwarding.
    await this.control("GET", "/clock");
  }

  /** From now on, Paidup learns nothing unless it asks. */
  dropWebhooks() {
    return this.control("PUT", "/delivery", { mode: "dropped" });
  }
}
