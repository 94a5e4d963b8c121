// Paidup's amounts, times and keys, as a buyer reads them.

/** Paddle's currencies that have no smaller unit. */
const WHOLE = ["CLP", "JPY", "KRW", "VND"];

/** `amount` is in the currency's smallest unit. */
export function money(amount: string, currency: string): string {
  const digits = WHOLE.includes(currency) ? 0 : 2;
  const format = { style: "currency", currency, minimumFractionDigits: digits } as const;
  return (Number(amount) / 10 ** digits).toLocaleString("en-US", format);
}

export function day(time: string): string {
  return new Date(time).toLocaleDateString("en-US", { dateStyle: "medium", timeZone: "UTC" });
}

export function capitalized(key: string): string {
  return key.charAt(0).toUpperCase() + key.slice(1);
}

/** "Pro", or "Team, 3 seats". */
export function planName(key: string | null | undefined, seats?: number | null): string {
  const name = key ? capitalized(key) : "No plan";
  return seats && seats > 1 ? `${name}, ${seats} seats` : name;
}
