// A Paidup of one's own: the real binary, with an empty database and nothing from the caller's environment.

import { execFileSync, spawn } from "node:child_process";
import { createHmac } from "node:crypto";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";

export const SECRET = "pdl_ntfset_01j0000000000000000000000e_thesecretofthebrowsertests";
export const ADMIN = { email: "root@example.com", password: "correct horse battery" };
export const ADMIN_SECRET = "the-admin-secret-of-the-browser-tests";

function binary() {
  if (!process.env.PAIDUP_BIN) throw new Error("Set PAIDUP_BIN to a paidup binary, or run scripts/e2e.");
  return resolve(process.env.PAIDUP_BIN);
}

export class Paidup {
  url;
  #directory = mkdtempSync(join(tmpdir(), "paidup-e2e-"));
  #process;
  log = "";

  /** Starts it, or starts it again on the same port and data. */
  async start(settings = {}, flags = []) {
    await this.stop();
    const PAIDUP_ADDR = this.url ? new URL(this.url).host : "127.0.0.1:0";
    const env = { PAIDUP_ADDR, PADDLE_WEBHOOK_SECRET: SECRET, ADMIN_SECRET, ...settings };
    const child = (this.#process = spawn(binary(), ["serve", ...flags], { cwd: this.#directory, env }));
    const from = this.log.length;
    this.url = await new Promise((listening, failed) => {
      const read = (chunk) => {
        this.log += chunk;
        const url = this.log.slice(from).match(/Paidup is listening on (http:\S+)\s/)?.[1];
        if (url) listening(url);
      };
      child.stdout.on("data", read);
      child.stderr.on("data", read);
      child.on("error", failed).on("close", () => failed(new Error(`Paidup did not start:\n${this.log}`)));
    });
  }

  async stop(signal = "SIGTERM") {
    if (this.#process?.kill(signal)) await once(this.#process, "close");
  }

  async remove() {
    await this.stop("SIGKILL");
    rmSync(this.#directory, { recursive: true, force: true });
  }

  addUser({ email, password }, ...flags) {
    this.#run(["user", "add", email, "--password-stdin", ...flags], password);
  }

  /** Without serving, which would add a first user. */
  createDatabase() {
    this.#run(["import", "-"], "");
  }

  #run(command, input) {
    execFileSync(binary(), command, { cwd: this.#directory, env: {}, input, stdio: "pipe" });
  }

  /** Posts each event as Paddle would, in order. */
  async deliver(...events) {
    for (const event of events) await this.#post(event, SECRET, 200);
  }

  /** Posts an event that Paidup must reject: signed with `secret`, or not at all. */
  async deliverRejected(event, secret) {
    await this.#post(event, secret, 400);
  }

  async #post(event, secret, status) {
    const [body, ts] = [JSON.stringify(event), Math.floor(Date.now() / 1000)];
    const h1 = secret && createHmac("sha256", secret).update(`${ts}:${body}`).digest("hex");
    const headers = h1 ? { "Paddle-Signature": `ts=${ts};h1=${h1}` } : {};
    await this.#send("POST", "/api/webhooks/paddle", headers, body, (reply) => reply.status === status);
  }

  /** Calls the admin API, and gives the reply's `data`. */
  async admin(method, path, body) {
    return this.api(method, `/api/admin/platform${path}`, body);
  }

  /** What an app is told about an org. */
  async access(org) {
    return this.api("GET", `/api/access?org_id=${org}`);
  }

  async hasAccess(org) {
    return (await this.access(org)).active;
  }

  /** Calls any route with the admin secret, and gives the reply's `data`. */
  async api(method, path, body) {
    const headers = { "X-Admin-Secret": ADMIN_SECRET, "Content-Type": "application/json" };
    return JSON.parse(await this.#send(method, path, headers, JSON.stringify(body), (reply) => reply.ok)).data;
  }

  async #send(method, path, headers, body, isExpected) {
    // A pooled connection would not survive a restart.
    const reply = await fetch(this.url + path, { method, headers: { ...headers, Connection: "close" }, body });
    const text = await reply.text();
    if (!isExpected(reply)) throw new Error(`${method} ${path} was answered ${reply.status}: ${text}`);
    return text;
  }
}
