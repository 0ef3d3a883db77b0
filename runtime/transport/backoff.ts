const MONTHS = 'jan feb mar apr may jun jul aug sep oct nov dec'.split(' ');

/** How long an answer asks to wait: by `Retry-After`, or by a rate limit that is used up. */
export function retryAfterMs(headers: Headers | undefined): number | undefined {
  const value = headers?.get('retry-after')?.trim() ?? '';
  // A proxy may have added the header a second time.
  const seconds = Number(/^(\d+(?:\.\d+)?)(?:,|$)/.exec(value)?.[1]);
  // Nobody means a wait of thirty years: such a number is a time.
  if (seconds >= 1e9) return msUntil(seconds * 1000, headers);
  if (seconds >= 0) return seconds * 1000;
  if (/^-\d+$/.test(value)) return 0;
  return msUntil(parseHttpDate(value), headers) ?? rateLimitResetMs(headers);
}

/**
 * Any of HTTP's three forms of date, or ISO 8601. `Date.parse` reads the two older forms in local
 * time or not at all, and finds a date in any text that has a number.
 */
function parseHttpDate(text: string): number {
  if (/^\d{4}-\d\d-\d\dT/.test(text)) return Date.parse(text);
  const {
    day,
    month,
    year,
    time,
    zone = 'Z',
  } = {
    ...(
      /(?<day>\d\d?)[ -](?<month>[a-z]{3})[ -](?<year>\d{2,4}) (?<time>[\d:]{8})(?: (?:GMT)?(?<zone>[+-]\d{4}))?/i.exec(
        text,
      ) ?? /(?<month>[a-z]{3}) +(?<day>\d\d?) (?<time>[\d:]{8}) (?<year>\d{4})/i.exec(text)
    )?.groups,
  };
  if (!day || !month || !year) return NaN;
  // Two digits stand for the latest such year that is at most 50 years ahead.
  const latest = new Date().getUTCFullYear() + 50;
  const fullYear = year.length > 2 ? year : latest - ((latest - Number(year)) % 100);
  const date = [MONTHS.indexOf(month.toLowerCase()) + 1, day].map((n) => `${n}`.padStart(2, '0'));
  return Date.parse(`${fullYear}-${date.join('-')}T${time}${zone.replace(/\d\d$/, ':$&')}`);
}

/** GitHub and others refuse with 403, and give the end of the limit in epoch seconds. */
function rateLimitResetMs(headers: Headers | undefined): number | undefined {
  const reset = Number(headers?.get('x-ratelimit-reset') ?? NaN);
  if (headers?.get('x-ratelimit-remaining') !== '0' || Number.isNaN(reset)) return undefined;
  return reset < 1e9 ? reset * 1000 : msUntil(reset < 1e12 ? reset * 1000 : reset, headers);
}

/** By the server's own clock where it shows it, since a device's may be wrong. */
function msUntil(time: number, headers: Headers | undefined): number | undefined {
  const ms = time - (parseHttpDate(headers?.get('date') ?? '') || Date.now());
  return Number.isNaN(ms) ? undefined : Math.max(0, ms);
}

/** A wait that doubles with each failure. Jitter keeps clients from all coming back together. */
export function backoffMs(failuresSoFar: number, firstMs: number, longestMs: number): number {
  return Math.min(firstMs * 2 ** failuresSoFar, longestMs) * (0.75 + Math.random() / 4);
}
