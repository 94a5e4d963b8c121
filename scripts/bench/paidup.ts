// A Paidup process on a free loopback port, with none of the caller's settings.
import { type ChildProcess, execFile, spawn } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { closeSync, existsSync, openSync, readFileSync } from "node:fs";
import { type AddressInfo, createServer } from "node:net";
import { join } from "node:path";
import { promisify } from "node:util";
import { setTimeout as sleep } from "node:timers/promises";
import { check, checkRepeatedly, deliver, type Throughput } from "./load.ts";

export const ADMIN = "/api/admin/platform";
const TIMEOUT_MS = 120_000;

/** Environment variables. */
export type Settings = Record<string, string>;

async function freePort(): Promise<number> {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;
  await once(server.close(), "close");
  return port;
}

export class Paidup {
  /** How many deliveries were answered 200. */
  delivered = 0;
  readonly #webhookSecret = randomUUID();
  readonly #adminSecret = randomUUID();
  readonly #port: number;
  readonly #process: ChildProcess;
  readonly #run: (args: string[]) => Promise<{ stdout: string }>;
  #key?: string;

  static async start(binary: string, directory: string, databaseUrl: string, settings: Settings = {}): Promise<Paidup> {
    const log = join(directory, "paidup.log");
    const paidup = new Paidup(binary, directory, databaseUrl, settings, await freePort(), log);
    const deadline = Date.now() + TIMEOUT_MS;
    while (paidup.#isRunning() && Date.now() < deadline) {
      const response = await paidup.#fetch("/readyz").catch(() => undefined);
      if (response?.ok) return paidup;
      await sleep(100);
    }
    await paidup.stop();
    throw new Error(`Paidup did not start:\n${readFileSync(log, "utf8")}`);
  }

  private constructor(binary: string, directory: string, databaseUrl: string, settings: Settings, port: number, log: string) {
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
    this.#process = spawn(binary, ["serve"], { cwd: directory, env, stdio: ["ignore", output, output] });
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

  /** Fails unless it exits with 0. */
  async command(...args: string[]): Promise<string> {
    return (await this.#run(args)).stdout;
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
    const status = `/proc/${this.#process.pid}/status`;
    return existsSync(status) ? Number(/^VmHWM:\s*(\d+)/m.exec(readFileSync(status, "utf8"))?.[1]) / 1024 : NaN;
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
