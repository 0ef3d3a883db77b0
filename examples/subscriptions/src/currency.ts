import type { Adapter } from 'tenon-codegen/runtime';

/** An ISO 4217 currency. Amounts are whole numbers of its smallest unit: cents, pence or yen. */
export class Currency {
  readonly code: string;
  /** How many of the smallest unit make one: 100 for the euro, 1 for the yen. */
  readonly scale: number;
  readonly #format: Intl.NumberFormat;

  constructor(code: string) {
    this.code = code.toUpperCase();
    if (!Intl.supportedValuesOf('currency').includes(this.code)) {
      throw new RangeError(`"${code}" is not a currency code, such as EUR or JPY.`);
    }
    this.#format = new Intl.NumberFormat('en', { style: 'currency', currency: this.code });
    this.scale = 10 ** (this.#format.resolvedOptions().maximumFractionDigits ?? 2);
  }

  parse(text: string): number {
    const amount = Math.round(Number(text) * this.scale);
    if (!/^\d{1,12}(\.\d+)?$/.test(text) || amount / this.scale !== Number(text)) {
      throw new RangeError(`"${text}" is not an amount of ${this.code}.`);
    }
    return amount;
  }

  format(amount: number): string {
    return this.#format.format(amount / this.scale);
  }
}

export const currency: Adapter<Currency, string> = {
  decode: (code) => new Currency(code),
  encode: ({ code }) => code,
};
