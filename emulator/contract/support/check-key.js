// The guard as a command, for scripts/test-sandbox.
import { sandboxKey } from "./key.js";

try {
  sandboxKey(process.env.PADDLE_SANDBOX_API_KEY);
} catch (error) {
  console.error(`error: ${error.message}`);
  process.exit(1);
}
