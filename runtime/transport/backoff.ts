const PASSING_STATUSES = [408, 429, 500, 502, 503, 504];
const FIRST_DELAY_MS = 200;
const LONGEST_DELAY_MS = 10_000;
const LONGEST_RETRY_AFTER_MS = 60_000;

/** How long a `Retry-After` header asks to wait, in either of its forms. */
export function retryAfterMs(headers: Headers | undefined): number | undefined {
  const value = headers?.get('retry-after') ?? '';
  const ms = /^\d+(\.\d+)?$/.test(value) ? Number(value) * 1000 : Date.parse(value) - Date.now();
  return Number.isNaN(ms) ? undefined : Math.max(0, ms);
}

/** The wait before trying again, or nothing when another try would not help. */
export function retryDelay(
  retriesSoFar: number,
  answer?: { readonly status: number; readonly headers: Headers },
): number | undefined {
  if (answer && !PASSING_STATUSES.includes(answer.status)) return undefined;
  const asked = retryAfterMs(answer?.headers);
  if (asked !== undefined) return asked > LONGEST_RETRY_AFTER_MS ? undefined : asked;
  // Jitter keeps clients that failed together from coming back together.
  const ceiling = Math.min(FIRST_DELAY_MS * 2 ** retriesSoFar, LONGEST_DELAY_MS);
  return ceiling * (0.75 + Math.random() / 4);
}
