import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { defineConfig } from "@playwright/test";

function chromium() {
  const candidates = process.env.PATH.split(delimiter).map((directory) => join(directory, "chromium"));
  const found = candidates.find((path) => existsSync(path));
  if (!found) throw new Error("There is no chromium on PATH. scripts/e2e installs one.");
  return found;
}

export default defineConfig({
  outputDir: "test-results",
  fullyParallel: true,
  forbidOnly: Boolean(process.env.CI),
  workers: 2,
  retries: 0,
  // Generous, for a debug build on a busy machine. No test measures speed.
  timeout: 120_000,
  expect: { timeout: 20_000 },
  reporter: "list",
  use: {
    actionTimeout: 30_000,
    viewport: { width: 1280, height: 900 },
    screenshot: "only-on-failure",
    launchOptions: {
      executablePath: chromium(),
      args: ["--disable-background-networking", "--disable-component-update"],
    },
  },
});
