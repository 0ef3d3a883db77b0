/** What `toISOString` gives, on a day that every month has. `Date` reads that as it stands. */
const USUAL = /^\d{4}-\d\d-(?:[01]\d|2[0-8])T[\d:.]{12}Z$/;

const TIME = '(?<time>\\d\\d:\\d\\d(?::\\d\\d(?:\\.\\d+)?)?)';
const ZONE = '(?<zone>Z|UTC?|GMT|(?:GMT)?[+-]\\d\\d(?::?\\d\\d)?)';
const MONTHS = 'jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec';
const [DAY, MONTH, YEAR] = ['(?<day>\\d\\d?)', `(?<month>${MONTHS})[a-z]*`, '(?<year>\\d{4})'];

/** ISO 8601; then, with a zone, the spellings of RFC 2822 and HTTP, `Date#toString` and `date`. */
const FORMATS = /* @__PURE__ */ [
  `(?<year>[+-]\\d{6}|\\d{4})[-/](?<month>\\d\\d)(?:[-/](?<day>\\d\\d)(?:[T ]${TIME} ?${ZONE}?)?)?`,
  `(?:[a-z]+,? )?${DAY} ${MONTH} ${YEAR} ${TIME} ${ZONE}`,
  `(?:[a-z]+,? )?${MONTH} ${DAY},? ${YEAR} ${TIME} ${ZONE}(?: \\(.*\\))?`,
  `(?:[a-z]+ )?${MONTH} +${DAY} ${TIME} ${ZONE} ${YEAR}`,
].map((format) => new RegExp(`^${format}$`, 'i'));

/**
 * Reads epoch milliseconds, or text that means one moment on every device. ISO text with no zone is
 * UTC. `Date` alone takes almost any text, and turns 30 February into 1 March.
 */
export function parseDate(value: unknown): Date | undefined {
  let date = value;
  if (typeof value === 'number') date = new Date(value);
  else if (typeof value === 'string') date = new Date(USUAL.test(value) ? value : epochMs(value));
  return date instanceof Date && !Number.isNaN(date.getTime()) ? date : undefined;
}

function epochMs(text: string): number {
  let parts: Record<string, string | undefined> | undefined;
  for (const format of FORMATS) parts ??= format.exec(text)?.groups;
  if (parts === undefined) return NaN;
  const { year, month = '', day = '1', time = '00:00', zone = '' } = parts;
  const number = Number(month) || MONTHS.split('|').indexOf(month.toLowerCase()) + 1;
  const date = `${year}-${String(number).padStart(2, '0')}-${day.padStart(2, '0')}`;
  if (new Date(date).getUTCDate() !== Number(day)) return NaN;
  const [, hours, minutes = '00'] = /([+-]\d\d):?(\d\d)?/.exec(zone) ?? [];
  return Date.parse(`${date}T${time}${hours ? `${hours}:${minutes}` : 'Z'}`);
}
