/** Lets a subclass put private fields on an object that it did not make. */
const Stamped = function (target: object) {
  return target;
} as unknown as new (target: object) => object;

/**
 * PostgreSQL's timestamps have three more digits than a `Date`. They are kept on the `Date` in
 * private fields, which no comparison or copy sees, and which cost far less than a `WeakMap`.
 */
class Precise extends Stamped {
  readonly #time: number;
  readonly #digits: string;

  constructor(date: Date, digits: string) {
    super(date);
    this.#time = date.getTime();
    this.#digits = digits;
  }

  static digitsOf(date: Date): string {
    return #time in date && date.#time === date.getTime() ? date.#digits : '';
  }
}

/** Notes the microseconds of the text that a date was read from. */
export function keepMicroseconds(date: Date, text: string): Date {
  const dot = text.indexOf('.');
  const digits = dot < 0 ? undefined : /^\d{3}(\d{1,3})/.exec(text.slice(dot + 1))?.[1];
  if (digits) new Precise(date, digits);
  return date;
}

/** ISO text, with the microseconds that the date was read with unless it has been changed since. */
export function preciseIso(date: Date): string {
  const digits = Precise.digitsOf(date);
  return digits ? date.toISOString().replace('Z', `${digits.padEnd(3, '0')}Z`) : date.toISOString();
}
