// The layout, and a template that escapes whatever is put into it.

import { readFileSync } from "node:fs";

const STYLE = readFileSync(new URL("style.css", import.meta.url), "utf8");

export class Html extends String {}

/** Leaves out `false`, null and undefined, so that `${condition && html`…`}` works. */
export function html(strings: TemplateStringsArray, ...values: unknown[]): Html {
  return new Html(String.raw({ raw: strings }, ...values.map(escaped)));
}

function escaped(value: unknown): string {
  if (value instanceof Html) return String(value);
  if (Array.isArray(value)) return value.map(escaped).join("");
  return String(value === false ? "" : (value ?? "")).replace(/[&<>"']/g, (it) => `&#${it.charCodeAt(0)};`);
}

export function hidden(fields: Record<string, unknown>): Html[] {
  return Object.entries(fields).map(([name, value]) => html`<input type="hidden" name="${name}" value="${value}">`);
}

export function page(title: string, body: Html, status = 200, headers: Record<string, string> = {}): Response {
  const document = html`<!doctype html>
    <html lang="en">
      <meta name="viewport" content="width=device-width, initial-scale=1">
      <title>${title} · Planner</title>
      <link rel="icon" href="data:,">
      <style>${new Html(STYLE)}</style>
      <nav>
        <a href="/">Projects</a> <a href="/export">Export</a> <a href="/pricing">Pricing</a>
        <a href="/billing">Billing</a>
      </nav>
      <main><h1>${title}</h1>${body}</main>
    </html>`;
  return new Response(String(document), {
    status,
    headers: {
      "content-type": "text/html; charset=utf-8",
      "cache-control": "no-store",
      // In a frame, another site could trick a buyer into pressing a button that pays.
      "content-security-policy": "frame-ancestors 'none'",
      ...headers,
    },
  });
}

export function notice(text: string, status: number): Response {
  return page("Sorry", html`<p>${text}`, status);
}

export function redirect(location: string): Response {
  return new Response(null, { status: 303, headers: { location } });
}
