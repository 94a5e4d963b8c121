// One test's own products, prices, discounts and buyers, made through the SDK. The account may hold anything else.
import { randomBytes } from "node:crypto";
import { all, eventually } from "./checks.js";

export const MONTH = { interval: "month", frequency: 1 };
export const YEAR = { interval: "year", frequency: 1 };
/** A period whose fractions are the same whatever the date. */
export const THIRTY_DAYS = { interval: "day", frequency: 30 };
export const TRIAL = { interval: "day", frequency: 14 };
export const TERMS = { paymentTerms: { interval: "day", frequency: 14 }, purchaseOrderNumber: "PO-1" };

export const unique = () => `contract${randomBytes(8).toString("hex")}`;
export const item = (price, quantity = 1) => ({ priceId: price.id, quantity });
export const usd = (cents) => ({ amount: String(cents), currencyCode: "USD" });

export class Shop {
  #paddle;
  #emulator;
  #product;
  #made = { transactions: [], customers: [], discounts: [], prices: [], products: [] };

  constructor(paddle, emulator) {
    this.#paddle = paddle;
    this.#emulator = emulator;
  }

  async #create(kind, ...request) {
    const entity = await this.#paddle[kind].create(...request);
    this.#made[kind].push(entity.id);
    return entity;
  }

  /** The one product that this shop's prices belong to. */
  product() {
    return (this.#product ??= this.#create("products", { name: unique(), taxCategory: "standard" }));
  }

  /** Monthly, unless `more` says otherwise. Any tax comes on top, so a subtotal is the same on both targets. */
  async price(cents, more) {
    const price = { description: unique(), unitPrice: usd(cents), billingCycle: MONTH, taxMode: "external" };
    return this.#create("prices", { productId: (await this.product()).id, ...price, ...more });
  }

  discount(more) {
    const discount = { description: unique(), code: unique().toUpperCase(), type: "percentage", amount: "25" };
    return this.#create("discounts", { ...discount, enabledForCheckout: true, ...more });
  }

  customer(more) {
    return this.#create("customers", { email: `${unique()}@example.com`, name: "Contract test", ...more });
  }

  /** A new customer with the whole address that an invoice needs. */
  async buyer() {
    const customerId = (await this.customer()).id;
    const place = { firstLine: "1 Test Street", city: "New York", region: "NY", postalCode: "10001" };
    const address = await this.#paddle.addresses.create(customerId, { countryCode: "US", ...place });
    return { customerId, addressId: address.id };
  }

  transaction(items, more, query) {
    return this.#create("transactions", { items, ...more }, query);
  }

  async invoice(items, more) {
    const invoice = { collectionMode: "manual", billingDetails: TERMS, status: "billed" };
    return this.transaction(items, { ...(await this.buyer()), ...invoice, ...more });
  }

  /** A subscription from an issued invoice, which is the only kind that a sandbox opens without a browser. */
  async invoiced(items, more) {
    const { id } = await this.invoice(items, more);
    const opened = async () => (await this.#paddle.transactions.get(id)).subscriptionId;
    return this.#paddle.subscriptions.get(await eventually("the invoice's subscription", opened));
  }

  /** A transaction that was paid by card. Only the emulator can do this. */
  async paid(items, more) {
    const { id } = await this.transaction(items, { ...(await this.buyer()), ...more });
    await this.#emulator.pay(id);
    return this.#paddle.transactions.get(id);
  }

  async subscribed(items, more) {
    return this.#paddle.subscriptions.get((await this.paid(items, more)).subscriptionId);
  }

  /** A subscription's transactions, oldest first. */
  transactionsOf({ id }) {
    return all(this.#paddle.transactions.list({ subscriptionId: [id], orderBy: "id[ASC]" }));
  }

  /** Cancels what is open and archives the rest, since Paddle deletes nothing. One failure doesn't stop the others. */
  async close() {
    const [{ subscriptions, transactions }, failures] = [this.#paddle, []];
    const attempt = (work) => work.catch((error) => void failures.push(error));
    const list = async (resource, filter) => (await attempt(all(resource.list(filter)))) ?? [];
    const cancelOpen = async (filter) => {
      for (const { id } of await list(transactions, { ...filter, status: ["draft", "ready", "billed"] })) {
        await attempt(transactions.update(id, { status: "canceled" }));
      }
    };

    // An empty filter would match the whole account.
    const { customers: customerId, transactions: transactionIds } = this.#made;
    if (customerId.length > 0) {
      for (const { id } of await list(subscriptions, { customerId, status: ["active", "trialing", "paused"] })) {
        await attempt(subscriptions.cancel(id, { effectiveFrom: "immediately" }));
      }
      await cancelOpen({ customerId });
    }
    if (transactionIds.length > 0) await cancelOpen({ id: transactionIds });

    // The emulator can't update a product.
    for (const kind of ["customers", "discounts", "prices", ...(this.#emulator ? [] : ["products"])]) {
      for (const id of this.#made[kind]) {
        await attempt(this.#paddle[kind].archive(id).catch(unlessArchived));
      }
    }
    if (failures.length > 0) throw new AggregateError(failures, `Cleaning up failed: ${failures.join("; ")}`);
  }
}

function unlessArchived(error) {
  if (error.code !== "entity_archived") throw error;
}
