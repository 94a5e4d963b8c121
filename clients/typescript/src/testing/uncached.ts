import type { Access } from "../access.js";
import type { Account } from "../account.js";
import { Paidup } from "../client.js";

/** A client that always asks. An outage throws, or a test that expects no access would pass with the emulator down. */
export class UncachedClient extends Paidup {
  constructor(url: string, key: string, app: string) {
    super({
      url,
      key,
      app,
      store: { get: () => undefined, set: () => undefined },
      timeoutMs: 60_000,
      onError: (error) => {
        throw error;
      },
    });
  }

  override access(account: Account): Promise<Access> {
    return super.access(account, { fresh: true });
  }
}
