import { setTimeout as sleep } from "node:timers/promises";

/** 200 requests a minute, where Paddle allows 240. */
export const GAP_MS = 300;

/** A `fetch` that spaces its requests. If others used up the address's allowance, it waits and asks again. */
export function paced(fetch, wait = sleep) {
  let turn = Promise.resolve();
  return async (url, request) => {
    for (let tries = 1; ; tries++) {
      await (turn = turn.then(() => wait(GAP_MS)));
      const reply = await fetch(url, request);
      if (reply.status !== 429 || tries === 3) return reply;
      await reply.body?.cancel();
      await wait(1000 * (Number(reply.headers.get("Retry-After")) || 60));
    }
  };
}
