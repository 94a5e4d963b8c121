// A Paidup process on a free loopback port, with none of the caller's settings.
import { type ChildProcess, execFile, type PromiseWithChild, spawn } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { closeSync, openSync, readFileSync } from "node:fs";
import { type IncomingMessage, request } from "node:http";
import { type AddressInfo, createServer } from "node:net";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { promisify } from "node:util";
import { setTimeout as sleep } from "node:timers/promises";
import { check, checkRepeatedly, deliver, type Read, read, type Throughput } from "./load.ts";

export const ADMIN = "/api/admin/platform";
const TIMEOUT_MS = 120_000;

/** Environment variables. */
export type Settings = Record<string, string>;

/** `flags` go to `paidup serve`. */
export type Start = (...flags: string[]) => Promise<Paidup>;

async function freePort(): Promise<number> {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;
  await once(server.close(), "close");
  return port;
}

/** NaN once it has ended. */
function peakMebibytes({ pid }: ChildProcess): number {
  try {
    return Number(/^VmHWM:\s*(\d+)/m.exec(readFileSync(`/proc/${pid}/status`, "utf8"))?.[1]) / 1024;
  } catch {
    return NaN;
  }
}

export class Paidup {
  /** How many deliveries were answered 200. */
  delivered = 0;
  readonly #webhookSecret = randomUUID();
  readonly #adminSecret = randomUUID();
  readonly #port: number;
  readonly #process: ChildProcess;
  readonly #run: (args: string[]) => PromiseWithChild<{ stdout: string }>;
  #key?: string;

  /** `flags` go to `paidup serve`. */
  static async start(
    binary: string,
    directory: string,
    databaseUrl: string,
    settings: Settings = {},
    flags: string[] = [],
  ): Promise<Paidup> {
    const log = join(directory, "paidup.log");
    const paidup = new Paidup(binary, directory, databaseUrl, settings, flags, await freePort(), log);
    const deadline = Date.now() + TIMEOUT_MS;
    while (paidup.#isRunning() && Date.now() < deadline) {
      const response = await paidup.#fetch("/readyz").catch(() => undefined);
      if (response?.ok) return paidup;
      await sleep(10);
    }
    await paidup.stop();
    throw new Error(`Paidup did not start:\n${readFileSync(log, "utf8")}`);
  }

  private constructor(
    binary: string,
    directory: string,
    databaseUrl: string,
    settings: Settings,
    flags: string[],
    port: number,
    log: string,
  ) {
    const output = openSync(log, "w");
    const env = {
      ...settings,
      ADMIN_SECRET: this.#adminSecret,
      DATABASE_URL: databaseUrl,
      PADDLE_WEBHOOK_SECRET: this.#webhookSecret,
      PAIDUP_ADDR: `127.0.0.1:${port}`,
    };
    this.#port = port;
    this.#run = (args) => promisify(execFile)(binary, args, { cwd: directory, env, maxBuffer: 2 ** 28 });
    this.#process = spawn(binary, ["serve", ...flags], { cwd: directory, env, stdio: ["ignore", output, output] });
    closeSync(output);
    process.once("exit", () => this.#process.kill("SIGKILL"));
  }

  async deliver(bodies: string[]): Promise<Throughput> {
    const throughput = await deliver(this.#port, this.#webhookSecret, bodies);
    this.delivered += bodies.length;
    return throughput;
  }

  async check(orgIds: string[], until?: Promise<unknown>): Promise<Throughput> {
    return check(this.#port, await this.#accessKey(), orgIds, until);
  }

  async checkRepeatedly(orgIds: string[], until: Promise<unknown>): Promise<Throughput> {
    return checkRepeatedly(this.#port, await this.#accessKey(), orgIds, until);
  }

  async read(reads: Read[]): Promise<Throughput> {
    return read(this.#port, await this.#accessKey(), reads);
  }

  /** Fails unless it exits with 0. */
  async command(...args: string[]): Promise<string> {
    return (await this.#run(args)).stdout;
  }

  /** As `command`, and also gives its peak memory in MiB. */
  async measureCommand(...args: string[]): Promise<[string, number]> {
    const running = this.#run(args);
    let peak = NaN;
    const watch = setInterval(() => (peak = peakMebibytes(running.child) || peak), 20);
    const { stdout } = await running.finally(() => clearInterval(watch));
    return [stdout, peak];
  }

  /** Posts a table as the console does, and gives the reply. Not with `fetch`, which waits only five minutes. */
  async upload(kind: string, step: string, file: Buffer): Promise<string> {
    const user = { email: `${randomUUID()}@example.com`, password: randomUUID() };
    await this.post(`${ADMIN}/users`, { ...user, role: "superadmin" });
    const { token } = await this.post<{ token: string }>("/api/auth/login", user);
    const part = (name: string): string => `--cut\r\nContent-Disposition: form-data; name="${name}"\r\n\r\n`;
    const body = Buffer.concat([Buffer.from(`${part("step")}${step}\r\n${part("file")}`), file, Buffer.from("\r\n--cut--\r\n")]);
    const headers = { Accept: "application/json", Authorization: `Bearer ${token}`, "Content-Type": "multipart/form-data; boundary=cut" };
    const sending = request(`http://127.0.0.1:${this.#port}/console/upload/${kind}`, { method: "POST", headers, agent: false }).end(body);
    const [response] = (await once(sending, "response")) as [IncomingMessage];
    return text(response);
  }

  async text(path: string): Promise<string> {
    return (await this.#fetch(path)).text();
  }

  post<Data>(path: string, body: object): Promise<Data> {
    return this.get(path, { method: "POST", body: JSON.stringify(body) });
  }

  put<Data>(path: string, body: object): Promise<Data> {
    return this.get(path, { method: "PUT", body: JSON.stringify(body) });
  }

  async get<Data>(path: string, request: RequestInit = {}): Promise<Data> {
    const response = await this.#fetch(path, request);
    if (!response.ok) throw new Error(`${path} answered ${response.status}: ${await response.text()}`);
    return ((await response.json()) as { data: Data }).data;
  }

  /** NaN where the system doesn't tell. */
  peakMebibytes(): number {
    return peakMebibytes(this.#process);
  }

  async stop(): Promise<void> {
    if (!this.#isRunning()) return;
    const killTimer = setTimeout(() => this.#process.kill("SIGKILL"), TIMEOUT_MS);
    this.#process.kill("SIGTERM");
    await once(this.#process, "exit");
    clearTimeout(killTimer);
  }

  /** Checks use an `access` key, as an app does. */
  async #accessKey(): Promise<string> {
    return (this.#key ??= (await this.command("key", "create", "--name", "bench", "--scope", "access")).trim());
  }

  #isRunning(): boolean {
    return this.#process.exitCode === null && this.#process.signalCode === null;
  }

  #fetch(path: string, request: RequestInit = {}): Promise<Response> {
    const headers = { "X-Admin-Secret": this.#adminSecret };
    return fetch(`http://127.0.0.1:${this.#port}${path}`, { ...request, headers, signal: AbortSignal.timeout(TIMEOUT_MS) });
  }
}
