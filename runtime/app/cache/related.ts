import { idOf, isNullKey, type Key, type NamedCells } from '../rows/cells.js';
import type { RowLists, Skeleton } from '../rows/load-rows.js';
import type { TableAccess } from '../rows/table.js';
import type { ModelPlan, Plan } from '../spec.js';

/** A foreign key names a row that the cache does not have, or not with all that was selected. */
export const UNKNOWN: unique symbol = Symbol('unknown');

/** A model's plan inside its wrappers, and what stands for no row there. */
export function unwrap(plan: Plan | true | undefined): { model?: ModelPlan; isNullable?: boolean } {
  if (plan === undefined || plan === true) return {};
  if (typeof plan === 'function') return unwrap(plan());
  if ('nullable' in plan) return { ...unwrap(plan.nullable), isNullable: true };
  if ('optional' in plan) return unwrap(plan.optional);
  return 'model' in plan ? { model: plan } : {};
}

/** Points a skeleton's related objects at the rows that their owners' foreign keys name now. */
export class RelatedRows {
  /** An object was not found, but may have been met later in the same pass. */
  hasMissed = false;
  readonly #skeleton: Skeleton;
  readonly #rows: RowLists;
  readonly #positions = new Map<string, Map<string, number>>();
  /** The objects met so far, which have what was selected beside their columns. */
  readonly #met = new Map<ModelPlan, Map<string, unknown>>();

  constructor(skeleton: Skeleton, rows: RowLists) {
    this.#skeleton = skeleton;
    this.#rows = rows;
  }

  /** What the skeleton would have in place of `stored`, had the response named the row with `values`. */
  follow(
    plan: ModelPlan,
    table: TableAccess,
    stored: unknown,
    columns: readonly string[],
    values: Key,
  ): unknown {
    const [position, fields] = (Array.isArray(stored) ? stored : [stored]) as [number, NamedCells?];
    const oldKey = stored == null ? undefined : this.#skeleton.keys[table.name]?.[position];
    const met = this.#met.get(plan) ?? new Map<string, unknown>();
    if (fields && oldKey !== undefined) this.#met.set(plan, met.set(idOf(oldKey), stored));
    if (isNullKey(values)) return null;
    if (oldKey !== undefined && table.isKey(columns) && idOf(oldKey) === idOf(values))
      return stored;
    const found = this.#positionOf(table, columns, idOf(values));
    if (found === undefined) return UNKNOWN;
    const key = table.keyOf(this.#rows.get(table.name)?.[found] ?? []);
    if (oldKey !== undefined && idOf(oldKey) === idOf(key)) return stored;
    if (!plan.extras) return found;
    const known: Record<string, unknown> = {};
    for (const field of Object.keys(plan.extras)) {
      if (plan.related?.[field]) known[field] = null;
      else if (field === '__typename' && fields) known[field] = fields[field];
      else if (met.has(idOf(key))) return met.get(idOf(key));
      else {
        this.hasMissed = true;
        return UNKNOWN;
      }
    }
    return [found, known];
  }

  #positionOf(table: TableAccess, columns: readonly string[], id: string): number | undefined {
    const name = `${table.name} ${columns.join()}`;
    let positions = this.#positions.get(name);
    if (positions === undefined) {
      const [rows, by] = [this.#rows.get(table.name) ?? [], table.positions(columns)];
      positions = new Map(
        rows.flatMap((row, at) => (row ? [[idOf(table.keyOf(row, by)), at]] : [])),
      );
      this.#positions.set(name, positions);
    }
    return positions.get(id);
  }
}
