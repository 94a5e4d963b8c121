// The guard between these tests and real money. It imports nothing, so that it can run before anything is installed.

/** Gives `key` if it is a sandbox's. Otherwise it throws, and the message never holds the key. */
export function sandboxKey(key) {
  if (!key) throw new Error("Set PADDLE_SANDBOX_API_KEY to an API key of a Paddle sandbox.");
  if (key.includes("pdl_live_")) {
    throw new Error("PADDLE_SANDBOX_API_KEY holds a live key. These tests issue invoices, so they need a sandbox's.");
  }
  // `fetch` would quote a header that it can't send, so stray characters are refused here.
  if (!/^pdl_sdbx_apikey_[!-~]+$/.test(key)) {
    throw new Error("PADDLE_SANDBOX_API_KEY must be a sandbox key: one word that starts with pdl_sdbx_apikey_.");
  }
  return key;
}
