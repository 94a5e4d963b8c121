// Each test gets its own server, a signed-in browser, and a watch on what goes wrong in that browser.

import { test as base, expect } from "@playwright/test";
import { Emulator } from "./emulator.js";
import { Mock } from "./mock.js";
import { ADMIN, Paidup } from "./paidup.js";

export { expect };

export const test = base.extend({
  signedIn: [true, { option: true }],

  mock: async ({}, use) => {
    const mock = new Mock();
    await mock.start();
    await use(mock);
    mock.stop();
  },

  paidup: async ({ mock }, use, info) => {
    const paidup = new Paidup();
    try {
      paidup.createDatabase();
      paidup.addUser(ADMIN, "--superadmin");
      await paidup.start(mock.settings);
      await use(paidup);
    } finally {
      await paidup.remove();
      if (info.status !== info.expectedStatus) await info.attach("Paidup's log", { body: paidup.log });
    }
  },

  // Without this, Paddle's API is `mock`.
  paddle: async ({ paidup, mock }, use) => {
    const paddle = new Emulator();
    try {
      await paddle.start(paidup);
      await paidup.start({ ...mock.settings, ...paddle.settings });
      await use(paddle);
    } finally {
      await paddle.remove();
    }
  },

  baseURL: ({ paidup }, use) => use(paidup.url),

  page: async ({ page, signedIn }, use) => {
    if (signedIn) await signInDirectly(page, ADMIN);
    await use(page);
  },

  // Fails the test on a console error, an exception, a CSP violation or a request to another origin.
  // `tolerate(pattern)` lets through the errors that a test causes on purpose.
  tolerate: [
    async ({ context, baseURL }, use) => {
      const [problems, tolerated] = [[], []];
      context.on("console", (message) => {
        if (message.type() === "error") problems.push(`${message.text()} at ${message.location().url}`);
      });
      context.on("weberror", (thrown) => problems.push(`Uncaught: ${thrown.error().stack}`));
      context.on("request", (request) => {
        if (new URL(request.url()).origin !== baseURL) problems.push(`Another origin: ${request.url()}`);
      });
      await context.addInitScript(() =>
        addEventListener("securitypolicyviolation", (event) =>
          console.error(`CSP violation: ${event.violatedDirective} ${event.blockedURI}`),
        ),
      );
      await use((pattern) => tolerated.push(pattern));
      const unexpected = problems.filter((problem) => !tolerated.some((pattern) => pattern.test(problem)));
      expect(unexpected, "problems in the browser").toEqual([]);
    },
    { auto: true },
  ],
});

/** Gives the page's browser a session, without loading the login page. */
export async function signInDirectly(page, user) {
  const reply = await page.request.post("/console/sign_in", { form: user, maxRedirects: 0 });
  expect(reply.status(), "signing in").toBe(303);
  expect(reply.headers()["set-cookie"], "signing in").toContain("paidup_session=");
}
