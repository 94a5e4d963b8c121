// Asks Paidup whether an org may use an app, and prints "allow" or "deny".
//
//   PAIDUP_URL=http://127.0.0.1:3000 PAIDUP_KEY=... npx tsx access.ts ORG_ID APP_KEY [LAST_ANSWER]
import process from "node:process";

const { PAIDUP_URL = "http://127.0.0.1:3000", PAIDUP_KEY = "" } = process.env;

/**
 * No answer is not a "no". If Paidup doesn't answer in 2 seconds, the org's last answer stands, so an outage neither
 * locks out a payer nor lets in a stranger. Keep that answer with the org, and start it at false.
 */
async function hasAccess(orgId: string, appKey: string, lastAnswer: boolean): Promise<boolean> {
  const query = new URLSearchParams({ org_id: orgId, app_key: appKey });
  try {
    const response = await fetch(`${PAIDUP_URL}/api/access?${query.toString()}`, {
      headers: { authorization: `Bearer ${PAIDUP_KEY}` },
      signal: AbortSignal.timeout(2000),
    });
    if (!response.ok) throw new Error(`HTTP ${String(response.status)}`);
    const { data } = (await response.json()) as { data: { active: boolean } };
    return data.active;
  } catch (error) {
    console.error(`Paidup gave no answer: ${String(error)}`);
    return lastAnswer;
  }
}

const [orgId = "", appKey = "", lastAnswer] = process.argv.slice(2);
console.log((await hasAccess(orgId, appKey, lastAnswer === "allow")) ? "allow" : "deny");
