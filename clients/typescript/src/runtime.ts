/**
 * Whether a call may await a promise that another call made. Cloudflare Workers ties I/O and timers to the request
 * that began them: it cancels a request that only awaits another's, and drops the work of a request that has ended.
 * A worker has `WebSocketPair` at every compatibility date, which is not so of `navigator`.
 */
export const CAN_SHARE_PROMISES = !("WebSocketPair" in globalThis);
