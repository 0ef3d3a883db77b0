import { idOf, type Cells, type NamedCells } from '../rows/cells.js';
import type { RowLists, Skeleton } from '../rows/load-rows.js';
import type { TableAccess } from '../rows/table.js';
import type { ModelPlan, ObjectPlan, Plan } from '../spec.js';
import { mapFields, mapModel, type Enclosing } from './pack.js';
import { RelatedRows, UNKNOWN, unwrap } from './related.js';

/** Stands for a deleted row, and for any object that has it in a required field. */
export const GONE: unique symbol = Symbol('gone');

export interface UnpackOptions {
  readonly tables: ReadonlyMap<string, TableAccess>;
  readonly rows: RowLists;
  /** The `parent` columns that come from the arguments. */
  readonly given?: NamedCells | undefined;
  /** The rows are a write's own answer, so they have all that its plan selects. */
  readonly isAnswer?: boolean;
  /** Is told which row each model object came from. */
  readonly origins?: Map<unknown, string> | undefined;
}

/** Joins a skeleton with its rows. A deleted row leaves its list, or becomes null where it may. */
export function unpack(
  root: Plan | undefined,
  skeleton: Skeleton,
  { tables, rows, given, origins, isAnswer }: UnpackOptions,
): unknown {
  let related: RelatedRows | undefined;

  function rowModel(plan: ModelPlan, name: string, position: number): NamedCells | undefined {
    const table = tables.get(name) as TableAccess;
    const cells = rows.get(name)?.[position];
    const model = cells && decode(isAnswer ? [] : plan.selected, table, cells);
    origins?.set(
      model,
      `${name} ${idOf(skeleton.keys[name]?.[position] ?? (cells && table.keyOf(cells)))}`,
    );
    return model;
  }

  function unpackModel(plan: ModelPlan, value: unknown, outer: Enclosing | undefined): unknown {
    if (typeof value === 'number') return rowModel(plan, plan.table ?? '', value) ?? GONE;
    const [own, fields] = value as [unknown, NamedCells];
    const values =
      plan.table === undefined
        ? mapModel(plan, walk(plan.source, own, outer), outer, given)
        : rowModel(plan, plan.table, own as number);
    if (values === undefined) return GONE;
    const enclosing = { model: plan.model, values, outer };
    const extras = Object.entries(plan.extras ?? {}).map(
      ([key, field]) => [key, field, key] as const,
    );
    for (const [key, field, property] of [...extras, ...(plan.nested ?? [])]) {
      if (property === undefined || !Object.hasOwn(fields, key)) continue;
      const isRelated = plan.related && !isAnswer && Object.hasOwn(plan.related, key);
      let item = fields[key];
      if (isRelated) item = walkRelated(plan, key, item, own as number, enclosing);
      else if (field !== true) item = walk(field, item, enclosing);
      if (item === GONE) return GONE;
      // The mapper has settled what a null becomes in the model's own property.
      if (fields[key] === null && !isRelated && (property !== key || Object.hasOwn(values, key)))
        continue;
      Object.defineProperty(values, property, {
        value: item,
        enumerable: true,
        writable: true,
        configurable: true,
      });
    }
    return values;
  }

  /** The object for the row that the owner's foreign key names now. */
  function walkRelated(
    owner: ModelPlan,
    field: string,
    stored: unknown,
    position: number,
    enclosing: Enclosing,
  ): unknown {
    const [name = '', columns = [], references = []] = owner.related?.[field] ?? [];
    const plan = owner.extras?.[field] as Plan;
    const { model, isNullable } = unwrap(plan);
    const [own, table] = [tables.get(owner.table ?? ''), tables.get(name)];
    const cells = rows.get(owner.table ?? '')?.[position];
    const positions = own?.positions(columns) ?? [];
    if (!model || !own || !table || !cells || positions.some((at) => cells[at] === undefined))
      return walk(plan, stored, enclosing);
    related ??= new RelatedRows(skeleton, rows);
    const followed = related.follow(model, table, stored, references, own.keyOf(cells, positions));
    const item = followed === UNKNOWN ? GONE : walk(plan, followed, enclosing);
    if (followed === stored && stored !== null) return item;
    if (item !== GONE && item != null) return item;
    if (isNullable) return null;
    // The type allows no gap, so the result keeps the old object, and the old key beside it.
    const old = stored === null ? GONE : walk(plan, stored, enclosing);
    if (old === GONE || old == null) return old;
    table.positions(references).forEach((at, index) => {
      const [property, theirs] = [own.propertyAt(positions[index] ?? 0), table.propertyAt(at)];
      if (Object.hasOwn(old, theirs))
        Object.assign(enclosing.values, { [property]: (old as NamedCells)[theirs] });
    });
    return old;
  }

  function walkList(plan: Plan | undefined, list: unknown[], outer?: Enclosing): unknown[] {
    const items = list.map((item) => walk(plan, item, outer));
    return items.includes(GONE) ? items.filter((item) => item !== GONE) : items;
  }

  function walkFields(plan: ObjectPlan, value: NamedCells, outer?: Enclosing): unknown {
    const copy = mapFields(plan, value, (field, item) => walk(field, item, outer));
    if (!Object.values(copy).includes(GONE)) return copy;
    const kept = Object.entries(copy).filter(
      ([key, item]) => item !== GONE || Object.hasOwn(plan.fields, key),
    );
    return kept.some(([, item]) => item === GONE) ? GONE : Object.fromEntries(kept);
  }

  function walk(plan: Plan | undefined, value: unknown, outer: Enclosing | undefined): unknown {
    if (plan === undefined || value == null) return value;
    if (typeof plan === 'function') return walk(plan(), value, outer);
    if ('model' in plan) return unpackModel(plan, value, outer);
    if ('list' in plan) return walkList(plan.list, value as unknown[], outer);
    if ('fields' in plan) return walkFields(plan, value as NamedCells, outer);
    if ('adapter' in plan) return plan.adapter.decode(value as never);
    if ('oneOf' in plan) {
      const [index, member] = value as [number, unknown];
      return walk(plan.oneOf[index]?.then, member, outer);
    }
    const inner = walk('nullable' in plan ? plan.nullable : plan.optional, value, outer);
    return inner !== GONE ? inner : 'nullable' in plan ? null : undefined;
  }

  const value = walk(root, skeleton.value, undefined);
  return related?.hasMissed ? walk(root, skeleton.value, undefined) : value;
}

/** A held row that lacks columns serves only the selections that it covers. */
function decode(
  selected: readonly string[] | undefined,
  table: TableAccess,
  cells: Cells,
): NamedCells | undefined {
  if (!cells.includes(undefined)) return table.spec.decode?.(cells) as NamedCells;
  const model = table.decodeSome(cells);
  const isWhole = table.fed.every((position) => cells[position] !== undefined);
  return isWhole || selected?.every((key) => Object.hasOwn(model, key)) ? model : undefined;
}
