// The two ways to get an `Emulator`.

import { randomUUID } from "node:crypto";
import { basename, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { PaidupError } from "../error.js";
import { baseUrl, setting } from "../settings.js";
import { Admin } from "./admin.js";
import { Emulator } from "./emulator.js";
import { run } from "./process.js";

export interface StartOptions {
  /** The `paidup` program. By default it is PAIDUP_BIN, or else `paidup` on PATH. */
  binary?: string | undefined;
  /** A catalog's TOML file. */
  catalog?: string | URL | undefined;
  /** The app that `client` and `subscribe` are for. By default it is the catalog's only app. */
  app?: string | undefined;
  /** Where the checkout page sends a buyer who has paid. */
  successUrl?: string | undefined;
  /** A handler of your own that also gets each Paddle webhook. */
  forward?: string | undefined;
  /** The secret that signs those webhooks. */
  forwardSecret?: string | undefined;
  /** Paidup's settings, such as PAIDUP_GRACE_DAYS. It inherits none from this process. */
  env?: Record<string, string | undefined> | undefined;
}

export interface ConnectOptions {
  url: string | undefined;
  /** The emulator's ADMIN_SECRET. */
  adminSecret: string | undefined;
  /** The app that `client` and `subscribe` are for. By default it is the catalog's only app. */
  app?: string | undefined;
}

/** Starts an empty emulator on a free port. It ends with `stop()`, or at the latest when this process does. */
export async function startEmulator(options: StartOptions = {}): Promise<Emulator> {
  const { binary: named, catalog, app, successUrl, forward, forwardSecret, env, ...unknown } = options;
  const [misspelled] = Object.keys(unknown);
  if (misspelled) throw new PaidupError("INVALID_OPTION", `startEmulator has no option called ${misspelled}.`);
  const binary = named || process.env.PAIDUP_BIN || "paidup";
  // Paidup runs in another directory, so it needs absolute paths.
  const program = basename(binary) === binary ? binary : resolve(binary);
  const flags = {
    catalog: catalog && (typeof catalog === "string" ? resolve(catalog) : fileURLToPath(catalog)),
    "success-url": successUrl,
    forward,
    "forward-secret": forwardSecret,
  };
  const words = Object.entries(flags).flatMap(([name, value]) => (value ? [`--${name}=${value}`] : []));
  const secret = env?.ADMIN_SECRET || randomUUID();
  const settings = { ...env, PAIDUP_ADDR: env?.PAIDUP_ADDR || "127.0.0.1:0", ADMIN_SECRET: secret };

  const { url, stop } = await run(program, ["serve", "--emulator", ...words], settings);
  try {
    const admin = new Admin(url, secret);
    const { key } = await createKey(admin);
    return await Emulator.open(admin, key, app, stop);
  } catch (error) {
    await stop();
    throw error;
  }
}

/** Connects to a running `paidup serve --emulator`. Its `stop()` revokes `key`, and leaves the server running. */
export async function connectEmulator({ url, adminSecret, app }: ConnectOptions): Promise<Emulator> {
  const admin = new Admin(baseUrl(url).replace(/\/emulator(\/paddle)?$/, ""), setting("adminSecret", adminSecret));
  await requireEmulator(admin);
  const { id, key } = await createKey(admin);
  return Emulator.open(admin, key, app, async () => {
    await admin.api("DELETE", `/keys/${id}`).catch((error: PaidupError) => {
      if (error.code !== "UNAVAILABLE") throw error;
    });
  });
}

/** Only an emulator has a clock to read. */
async function requireEmulator(admin: Admin): Promise<void> {
  try {
    if ((await admin.control<{ now?: string } | null>("GET", "/clock"))?.now) return;
  } catch (error) {
    const { code, status } = error as PaidupError;
    // That is about what an earlier test did, and only an emulator reports it.
    if (code === "FORWARD_FAILED") return;
    if (code !== "UNEXPECTED_REPLY" && status !== 404) throw error;
  }
  const message = `${admin.url} is not an emulator, so nothing was changed there. Start Paidup with --emulator.`;
  throw new PaidupError("NOT_AN_EMULATOR", message);
}

function createKey(admin: Admin): Promise<{ id: string; key: string }> {
  return admin.api("POST", "/keys", { name: "paidup/testing", scope: "billing" });
}
