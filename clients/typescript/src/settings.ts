// Reads settings as people paste them. No error repeats the value, which may hold a secret.

import { PaidupError } from "./error.js";

/** Without the spaces and quotes that an env file can leave around it. */
export function setting(name: string, value: unknown): string {
  const text =
    typeof value === "string"
      ? value
          .trim()
          .replace(/^(["'])(.*)\1$/, "$2")
          .trim()
      : "";
  if (!text) throw new PaidupError("INVALID_OPTION", `${name} is not set.`);
  return text;
}

/** The server's address, from any address of its API or console. */
export function baseUrl(value: unknown): string {
  let text = setting("url", value);
  if (/^(localhost|127(\.\d+){3}|\[::1\])(:\d+)?(\/|$)/i.test(text)) text = `http://${text}`;
  else if (/^[\w.-]+\.[a-z][\w-]*(\/|$)/i.test(text)) text = `https://${text}`;
  if (!/^https?:\/\//i.test(text) || !URL.canParse(text)) {
    throw new PaidupError("INVALID_OPTION", "url must be an address that starts with http:// or https://.");
  }
  const url = new URL(text);
  if (url.username || url.password) throw new PaidupError("INVALID_OPTION", "url must hold no user or password.");
  return url.origin + url.pathname.replace(/\/(api|superadmin|login)(\/.*)?$/, "").replace(/\/+$/, "");
}

export function apiKey(value: unknown): string {
  const key = setting("key", value).replace(/^Bearer\s+/i, "");
  if (!/^[!-~]+$/.test(key)) {
    throw new PaidupError("INVALID_OPTION", "key has a space or a character that no key has. Copy it again.");
  }
  return key;
}
