import { parseDate } from '../../../values/parse-date.js';
import { valueAt, type KeyPath } from '../../../values/paths.js';
import { listAt } from '../paths.js';
import type { PageSignals, PagingSpec } from '../read-spec.js';

/** A field of each item whose value goes into an argument. */
export interface ItemField {
  readonly from: KeyPath;
  /** The argument's type, where it is not the field's. */
  readonly as?: 'string' | 'number' | 'bigint' | 'date';
}

/** For generated code: paging by the last item's id or timestamp. */
export function pagingByItem(paging: PagingSpec, field: ItemField): PagingSpec {
  const signals = (data: unknown): PageSignals => {
    const values = listAt(data, paging.items).map((item) => valueAt(item, field.from));
    const last = values.filter((value) => value != null).at(-1);
    return { next: toArgument(last, field) ?? null, mayTie: true };
  };
  return { ...paging, signals };
}

export function toArgument(value: unknown, { as }: ItemField): unknown {
  if (value == null || as === undefined) return value;
  if (as === 'string') return value instanceof Date ? value.toISOString() : String(value);
  if (as === 'date') return parseDate(String(value));
  return as === 'number' ? Number(value) : BigInt(String(value));
}
