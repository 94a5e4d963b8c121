import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { Paidup } from "paidup";

const pasted = JSON.parse(readFileSync(new URL("../../pasted-settings.json", import.meta.url), "utf8"));
const GOOD = { url: "https://pay.example", key: "paidup_sa_1", app: "teams" };

/** Nothing is sent: the client's `fetch` is replaced. */
async function requestOf(options) {
  let request;
  const fetch = async (url, { headers }) => {
    request = { url, authorization: headers.Authorization };
    return Response.json({ success: true, data: { active: false, entitlements: [] } });
  };
  await new Paidup({ ...GOOD, ...options, fetch }).access("a");
  return request;
}

test("addresses and keys are read as people paste them", async () => {
  for (const [url, base] of Object.entries(pasted.urls)) {
    assert.equal((await requestOf({ url })).url, `${base}/api/access?org_id=a&app_key=teams`);
  }
  for (const key of pasted.keys) assert.equal((await requestOf({ key })).authorization, "Bearer paidup_sa_1");
});

test("a bad option is refused at once, by its name and without its value", () => {
  const bad = {
    url: pasted.refusedUrls,
    key: pasted.refusedKeys,
    webhookSecret: pasted.refusedSecrets,
    app: [undefined, ""],
    timeoutMs: [0, NaN, Infinity, "2000"],
  };
  for (const [name, values] of Object.entries(bad)) {
    const expected = { code: "INVALID_OPTION", message: new RegExp(`^${name} (?!.*hunter2)`) };
    for (const value of values)
      assert.throws(() => new Paidup({ ...GOOD, [name]: value }), expected, `${name}: ${value}`);
  }
});
