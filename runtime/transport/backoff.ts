/** How long an answer asks to wait: by `Retry-After`, or by a rate limit that is used up. */
export function retryAfterMs(headers: Headers | undefined): number | undefined {
  // A proxy may have added the header a second time.
  const value = headers?.get('retry-after')?.replace(/^([\d.]+),.*/, '$1');
  if (value === undefined) return rateLimitResetMs(headers);
  if (/^\d+(\.\d+)?$/.test(value)) return Number(value) * 1000;
  // HTTP's oldest form of date names no zone, and is in GMT.
  return msUntil(Date.parse(/ \d{4}$/.test(value) ? `${value} GMT` : value), headers);
}

/** GitHub and others refuse with 403, and give the end of the limit in epoch seconds. */
function rateLimitResetMs(headers: Headers | undefined): number | undefined {
  const reset = Number(headers?.get('x-ratelimit-reset') ?? NaN);
  if (headers?.get('x-ratelimit-remaining') !== '0' || Number.isNaN(reset)) return undefined;
  return reset < 1e9 ? reset * 1000 : msUntil(reset < 1e12 ? reset * 1000 : reset, headers);
}

/** By the server's own clock where it shows it, since a device's may be wrong. */
function msUntil(time: number, headers: Headers | undefined): number | undefined {
  const ms = time - (Date.parse(headers?.get('date') ?? '') || Date.now());
  return Number.isNaN(ms) ? undefined : Math.max(0, ms);
}

/** A wait that doubles with each failure. Jitter keeps clients from all coming back together. */
export function backoffMs(failuresSoFar: number, firstMs: number, longestMs: number): number {
  return Math.min(firstMs * 2 ** failuresSoFar, longestMs) * (0.75 + Math.random() / 4);
}
