// The figures as Markdown, with what is needed to judge them.
import { availableParallelism, cpus, totalmem } from "node:os";
import { traffic } from "./events.ts";
import { BUYERS_A_SECOND, CHANGES, PADDLE_SECONDS, REPEATED_CHANGES, SUMMARY_ACCOUNTS } from "./billing.ts";
import { CHANNEL_DELIVERIES } from "./channels.ts";
import { WARM_ACCOUNTS } from "./checks.ts";
import { CHECKING_CONNECTIONS, CONNECTIONS } from "./load.ts";
import { BURST, type Figures, SAMPLES } from "./measure.ts";
import { SUBSCRIPTIONS } from "./subscriptions.ts";

function format(value = NaN): string {
  if (Number.isNaN(value)) return "n/a";
  return value.toLocaleString("en", value < 100 ? { maximumSignificantDigits: 3 } : { maximumFractionDigits: 0 });
}

const line = (cells: string[]): string => `| ${cells.join(" | ")} |`;

export function report(byDatabase: Map<string, Figures>, rows: number): string {
  const columns = [...byDatabase.values()];
  const measures = Object.keys(columns[0] ?? {});
  return [
    line(["Measure", ...byDatabase.keys()]),
    line(["---", ...columns.map(() => "---:")]),
    ...measures.map((measure) => line([measure, ...columns.map((figures) => format(figures[measure]))])),
    "",
    `Receiving is ${format(BURST)} distinct events of about ${format(traffic(1)[0]?.length)} bytes, over ${CONNECTIONS} connections.`,
    `A full log has ${format(rows)} rows, and a read is the median of ${SAMPLES} requests to it.`,
    `Checks use ${CHECKING_CONNECTIONS} connections. Warm ones repeat ${format(WARM_ACCOUNTS)} accounts, and cold ones ask for each once.`,
    `Two channels is ${format(CHANNEL_DELIVERIES)} deliveries to a fresh database, beside warm checks, with http channels for access.changed and subscription.*.`,
    `Billing summaries take turns with cold checks, each once for the same ${format(SUMMARY_ACCOUNTS)} accounts.`,
    `A slow Paddle holds each request for ${PADDLE_SECONDS} s, with ${CHANGES} changes in flight.`,
    `Of those, ${REPEATED_CHANGES} wait for the lock of one subscription.`,
    `With and without them, up to ${BUYERS_A_SECOND} new buyers a second get a delivery, a cold check and a warm one.`,
    `The list has ${format(SUBSCRIPTIONS)} subscriptions of two items each.`,
    `Paidup, its database and the load share ${availableParallelism()} cores (${cpus()[0]?.model.trim()}) and ${format(totalmem() / 2 ** 30)} GiB.`,
  ].join("\n");
}
