import type { Adapter } from 'tenon-codegen/runtime';

/** A month of the calendar. It is stored as `2026-03`, which sorts and compares in SQL. */
export class Month {
  /** Months since January of the year 0. */
  readonly #index: number;

  private constructor(index: number) {
    this.#index = index;
  }

  static parse(text: string): Month {
    const [, year, number] = /^([1-8]\d{3})-(0[1-9]|1[0-2])$/.exec(text) ?? [];
    if (!year) throw new RangeError(`"${text}" is not a month, such as 2026-03.`);
    return new Month(Number(year) * 12 + Number(number) - 1);
  }

  static current(): Month {
    const now = new Date();
    return new Month(now.getFullYear() * 12 + now.getMonth());
  }

  plus(months: number): Month {
    return new Month(this.#index + months);
  }

  toString(): string {
    return `${Math.floor(this.#index / 12)}-${String((this.#index % 12) + 1).padStart(2, '0')}`;
  }
}

export const month: Adapter<Month, string> = { decode: Month.parse, encode: String };
