// Sends signed deliveries and reads to a port on loopback. It uses bare sockets, because an HTTP client would cost
// more CPU than the server that it measures.
import { createHmac } from "node:crypto";
import { connect } from "node:net";
import { quantile } from "./statistics.ts";

export const CONNECTIONS = 64;
export const CHECKING_CONNECTIONS = 16;
/** Within the five minutes for which a signature holds. */
const DEADLINE_MS = 240_000;

export interface Throughput {
  perSecond: number;
  p50: number;
  p99: number;
  latencies: number[];
}

export interface Read {
  path: string;
  /** Texts that the reply must have. */
  expected: string[];
}

interface Exchange {
  request: Buffer;
  expected: string[];
}

/** The requests that all connections share. */
type Queue = Generator<Exchange, void>;

function delivery(body: string, secret: string): Exchange {
  const now = Math.floor(Date.now() / 1000);
  const signature = createHmac("sha256", secret).update(`${now}:${body}`).digest("hex");
  const head = [
    "POST /api/webhooks/paddle HTTP/1.1",
    "Host: 127.0.0.1",
    "Content-Type: application/json",
    `Content-Length: ${Buffer.byteLength(body)}`,
    `Paddle-Signature: ts=${now};h1=${signature}`,
  ];
  return { request: Buffer.from(`${head.join("\r\n")}\r\n\r\n${body}`), expected: [] };
}

function readRequests(key: string, reads: Read[]): Exchange[] {
  const head = `HTTP/1.1\r\nHost: 127.0.0.1\r\nAuthorization: Bearer ${key}\r\n\r\n`;
  return reads.map(({ path, expected }) => ({ request: Buffer.from(`GET ${path} ${head}`), expected }));
}

function checkRequests(key: string, orgIds: string[]): Exchange[] {
  const expected = ['"active":true'];
  return readRequests(key, orgIds.map((id) => ({ path: `/api/access?org_id=${id}&app_key=workspace`, expected })));
}

function* inOrder(requests: Exchange[]): Queue {
  yield* requests;
}

function* cycle(requests: Exchange[]): Queue {
  while (requests.length > 0) yield* requests;
}

function isComplete(reply: string): boolean {
  const bodyStart = reply.indexOf("\r\n\r\n") + 4;
  if (bodyStart < 4) return false;
  const length = /^content-length: *(\d+)/im.exec(reply)?.[1];
  return length === undefined ? reply.endsWith("\r\n0\r\n\r\n") : reply.length - bodyStart >= Number(length);
}

/** Sends from the shared queue, one request at a time, until it is empty. */
function drain(port: number, queue: Queue, latencies: number[], signal: AbortSignal): Promise<void> {
  return new Promise((resolve, reject) => {
    const socket = connect({ host: "127.0.0.1", port, noDelay: true }).setEncoding("latin1");
    let reply = "";
    let sentAt = 0;
    let expected: string[] = [];

    function sendNext(): void {
      const next = queue.next().value;
      reply = "";
      sentAt = performance.now();
      if (next) {
        expected = next.expected;
        socket.write(next.request);
      } else {
        resolve();
        socket.destroy();
      }
    }

    signal.addEventListener("abort", () => socket.destroy(new Error("The requests took too long.")));
    socket.on("connect", sendNext);
    socket.on("error", reject);
    socket.on("close", () => reject(new Error("Paidup closed a connection without answering.")));
    socket.on("data", (text: string) => {
      reply += text;
      if (!isComplete(reply)) return;
      if (reply.startsWith("HTTP/1.1 200") && expected.every((part) => reply.includes(part))) {
        latencies.push(performance.now() - sentAt);
        sendNext();
      } else {
        socket.destroy(new Error(`A reply is not as expected:\n${reply}`));
      }
    });
  });
}

async function send(port: number, queue: Queue, connections: number): Promise<Throughput> {
  const latencies: number[] = [];
  const start = performance.now();
  const connection = (): Promise<void> => drain(port, queue, latencies, AbortSignal.timeout(DEADLINE_MS));
  try {
    await Promise.all(Array.from({ length: connections }, connection));
  } finally {
    // After a failure, this stops the other connections.
    queue.return();
  }
  return throughput(latencies, (performance.now() - start) / 1000);
}

function throughput(latencies: number[], seconds: number): Throughput {
  const [p50, p99] = [quantile(latencies, 0.5), quantile(latencies, 0.99)];
  return { perSecond: latencies.length / seconds, p50, p99, latencies };
}

/** Several runs as if they were one. */
export function pooled(runs: Throughput[]): Throughput {
  const seconds = runs.reduce((sum, { latencies, perSecond }) => sum + latencies.length / perSecond, 0);
  return throughput(runs.flatMap(({ latencies }) => latencies), seconds);
}

/** Fails unless every delivery is answered 200. Signing happens before the clock starts. */
export function deliver(port: number, secret: string, bodies: string[]): Promise<Throughput> {
  return send(port, inOrder(bodies.map((body) => delivery(body, secret))), Math.min(CONNECTIONS, bodies.length));
}

/** Fails unless each reply is as expected. */
export function read(port: number, key: string, reads: Read[]): Promise<Throughput> {
  return send(port, inOrder(readRequests(key, reads)), Math.min(CHECKING_CONNECTIONS, reads.length));
}

function sendChecks(port: number, queue: Queue, until?: Promise<unknown>): Promise<Throughput> {
  const stop = (): void => void queue.return();
  until?.then(stop, stop);
  return send(port, queue, CHECKING_CONNECTIONS);
}

/** Fails unless each org has access. It stops early once `until` settles. */
export function check(port: number, key: string, orgIds: string[], until?: Promise<unknown>): Promise<Throughput> {
  return sendChecks(port, inOrder(checkRequests(key, orgIds)), until);
}

/** Like `check`, but starts over until `until` settles, so that the checks cover all of that time. */
export function checkRepeatedly(port: number, key: string, orgIds: string[], until: Promise<unknown>): Promise<Throughput> {
  return sendChecks(port, cycle(checkRequests(key, orgIds)), until);
}
