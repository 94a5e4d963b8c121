import assert from "node:assert/strict";
import { test } from "node:test";
import { fakeAccess } from "paidup/testing";
import { brief, world } from "./world.js";

test("a fake answer is the same as a real one, but for its entitlements", async (t) => {
  const { client, buy } = await world(t);
  await buy("ada", "pri_pro");
  const fakes = {
    ada: fakeAccess({ plan: "pro", features: ["sso", "read"], limits: { projects: Infinity, seats: 3 } }),
    bob: fakeAccess({ plan: "free", features: ["read"], limits: { projects: 1 } }),
  };
  for (const [org, fake] of Object.entries(fakes)) {
    assert.deepEqual(fake, Object.assign(await client().access(org), { entitlements: [] }));
  }
});

test("a fake answer has nothing by default, and can be inactive or a guess", () => {
  const nothing = fakeAccess();
  assert.deepEqual([...brief(nothing), nothing.can("sso"), nothing.limit("seats")], [false, null, "live", false, 0]);
  assert.deepEqual(brief(fakeAccess({ plan: "hobby", active: false, source: "stale" })), [false, "hobby", "stale"]);
  assert.equal(fakeAccess({ limits: { seats: "unlimited" } }).limit("seats"), Infinity);
});

test("a fake answer that Paidup could not give is refused", () => {
  for (const [options, message] of [
    [{ feature: ["sso"] }, /no option called feature/],
    [{ features: "sso" }, /features must be an array/],
    ...[-1, 1.5, "3", null].map((seats) => [{ limits: { seats } }, /limit seats must be/]),
  ]) {
    assert.throws(() => fakeAccess(options), { code: "INVALID_OPTION", message });
  }
});
