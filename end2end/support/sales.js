// A Paidup that runs on its own emulator, so that both keep one clock, and the buyers that support meets there.

import { ADMIN, Paidup } from "./paidup.js";
import { PRICES, addPlans } from "./shop.js";
import { test as base } from "./test.js";

export const SUPPORT = { email: "sam@example.com", password: "sam's own password" };

const MONTHLY = { interval: "month" };
const PRICE_LIST = {
  [PRICES.pro.id]: { ...MONTHLY, name: "Pro", amount: "900" },
  [PRICES.teams.id]: { ...MONTHLY, name: "Team", amount: "2900" },
  pri_trial: { ...MONTHLY, name: "Starter", amount: "500", trial_days: 14 },
  pri_storage: { ...MONTHLY, name: "Storage", amount: "300" },
};

class Sales {
  constructor(paidup) {
    this.paidup = paidup;
  }

  control(method, path, body) {
    return this.paidup.api(method, `/emulator${path}`, body);
  }

  advance(days) {
    return this.control("POST", "/clock", { advance_days: days });
  }

  /** `ada` buys for `org_ada`, past checkout's guards. Gives the ids of her customer, subscription and transaction. */
  async buy(buyer, price_id = PRICES.teams.id, quantity = 1) {
    const email = `${buyer}@example.com`;
    const [known] = await this.control("GET", `/paddle/customers?email=${email}`);
    const customer = known ?? (await this.control("POST", "/paddle/customers", { email }));
    const { id } = await this.control("POST", "/paddle/transactions", {
      customer_id: customer.id,
      items: [{ price_id, quantity }],
      custom_data: { scope: "app_entitlement", org_id: `org_${buyer}`, app_key: "teams" },
    });
    return this.control("POST", `/transactions/${id}/pay`, {});
  }

  /** What the buyer's own billing page would read, or with `action` send. */
  billing(buyer, action, body) {
    const org = `/api/billing/teams/orgs/org_${buyer}`;
    return action ? this.paidup.api("POST", `${org}/${action}`, body) : this.paidup.api("GET", org);
  }

  atPaddle({ subscription_id }) {
    return this.control("GET", `/paddle/subscriptions/${subscription_id}`);
  }

  adjustments({ transaction_id }) {
    return this.control("GET", `/paddle/adjustments?transaction_id=${transaction_id}`);
  }

  cancel({ subscription_id }) {
    return this.control("POST", `/paddle/subscriptions/${subscription_id}/cancel`, { effective_from: "immediately" });
  }

  refund({ transaction_id }) {
    return this.control("POST", `/transactions/${transaction_id}/refund`, {});
  }
}

/** Each gives the buyer that finding, and gives the purchase that is to be mended. */
export const CAUSES = {
  async billed_twice(sales, buyer) {
    await sales.buy(buyer);
    return sales.buy(buyer);
  },
  async billed_without_access(sales, buyer) {
    const bought = await sales.buy(buyer);
    await sales.refund(bought);
    return bought;
  },
  async add_on_alone(sales, buyer) {
    const [plan, addOn] = [await sales.buy(buyer), await sales.buy(buyer, "pri_storage")];
    await sales.cancel(plan);
    return addOn;
  },
  async repeat_trial(sales, buyer) {
    await sales.cancel(await sales.buy(buyer, "pri_trial"));
    return sales.buy(buyer, "pri_trial");
  },
  async refunded_change(sales, buyer) {
    const bought = await sales.buy(buyer, PRICES.pro.id);
    const { payments } = await sales.billing(buyer, "change", { plan: "team" });
    await sales.refund(payments.find((it) => it.transaction_id !== bought.transaction_id));
    return bought;
  },
};

export const test = base.extend({
  paidup: async ({}, use, info) => {
    const paidup = new Paidup();
    try {
      await paidup.start({}, ["--emulator"]);
      await paidup.admin("POST", "/users", { ...ADMIN, role: "superadmin" });
      await use(paidup);
    } finally {
      await paidup.remove();
      if (info.status !== info.expectedStatus) await info.attach("Paidup's log", { body: paidup.log });
    }
  },

  sales: async ({ paidup }, use) => {
    const sales = new Sales(paidup);
    for (const [id, price] of Object.entries(PRICE_LIST)) await sales.control("PUT", `/prices/${id}`, price);
    await addPlans(paidup);
    const put = (key, plan) => paidup.admin("PUT", `/apps/teams/plans/${key}`, plan);
    await put("starter", { name: "Starter", price_ids: ["pri_trial"], limits: { projects: 10 } });
    await put("storage", { name: "Storage", kind: "add_on", price_ids: ["pri_storage"], per_unit: { gigabytes: 100 } });
    await use(sales);
  },
});
