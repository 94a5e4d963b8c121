// Access checks a second, from memory and from the database, alone and while deliveries arrive.
import { randomInt } from "node:crypto";
import { traffic } from "./events.ts";
import type { Throughput } from "./load.ts";
import type { Figures } from "./measure.ts";
import type { Paidup } from "./paidup.ts";

export const WARM_ACCOUNTS = 2_000;
const WARM_CHECKS = 100_000;
const MOST_COLD_CHECKS = 20_000;
const DELIVERIES_BESIDE = 10_000;

const figures = (when: string, { perSecond, p99 }: Throughput): Figures => ({
  [`Access checks a second, ${when}`]: perSecond,
  [`Access checks, ${when}: p99 (ms)`]: p99,
});

/** Nobody has asked for any of `orgIds` since the catalog last changed. */
export async function accessChecks(paidup: Paidup, orgIds: string[]): Promise<Figures> {
  const unasked = [...orgIds];
  const warmOrgIds = unasked.splice(0, WARM_ACCOUNTS);
  const coldChecks = Math.min(MOST_COLD_CHECKS, Math.floor(unasked.length / 2));
  const cold = (): string[] => unasked.splice(0, coldChecks);
  const warm = (): string[] => Array.from({ length: WARM_CHECKS }, () => warmOrgIds[randomInt(warmOrgIds.length)] ?? "");

  async function besideDeliveries(asked: string[]): Promise<Throughput> {
    const deliveries = paidup.deliver(traffic(DELIVERIES_BESIDE));
    const [throughput] = await Promise.all([paidup.check(asked, deliveries), deliveries]);
    return throughput;
  }

  await paidup.check(warmOrgIds);
  return {
    ...figures("warm", await paidup.check(warm())),
    ...figures("cold", await paidup.check(cold())),
    ...figures("warm, beside deliveries", await paidup.check(warmOrgIds).then(() => besideDeliveries(warm()))),
    ...figures("cold, beside deliveries", await besideDeliveries(cold())),
  };
}
