import type { Tree, TreeField } from '../../../ir/app.js';
import { tableName, type Table } from '../../../ir/database.js';
import type { Outline, Path, RowOutline } from '../../../ir/reads.js';
import { assignmentsOf, sourceOf, type ResultTree, type RowAt } from './result-tree.js';

/** A field that must be in a value, and that no table holds. */
export interface Lacking {
  readonly lacks: string;
}

/** For each table, the different sets of keys with which the project's reads store its rows. */
export type StoredKeys = ReadonlyMap<Table | undefined, ReadonlyMap<string, readonly string[]>>;

export function storedKeys(reads: readonly ResultTree[]): StoredKeys {
  const byTable = new Map<Table | undefined, Map<string, readonly string[]>>();
  for (const row of reads.flatMap((tree) => tree.allRows())) {
    const keys = row.tree.selected ?? assignmentsOf(row).map(({ key }) => key);
    const sets = byTable.get(row.model.table) ?? new Map<string, readonly string[]>();
    byTable.set(row.model.table, sets.set(keys.join('\0'), keys));
  }
  return byTable;
}

/** Works out how to make a result, or an item, from a row alone. It never invents a field's value. */
export class Outliner {
  readonly #tree: ResultTree;
  readonly #stored: StoredKeys;

  constructor(tree: ResultTree, stored: StoredKeys) {
    this.#tree = tree;
    this.#stored = stored;
  }

  /** The outline of `tree`, which has the row at `path`. */
  around(tree: Tree, row: RowAt, path: Path = row.path): Outline | Lacking {
    const [first, ...rest] = path;
    if (first === undefined) return this.#row(row);
    const holder = this.#tree.variants(tree).find((own) => this.#tree.at([first], own));
    const fields = this.#fields(holder ? this.#tree.fields(holder) : [], (field) =>
      field.key === first ? this.around(field.tree, row, rest) : undefined,
    );
    return Array.isArray(fields) ? { fields: Object.fromEntries(fields) } : fields;
  }

  /** The value of a tree whose lists are empty, if it has any and needs nothing else. */
  emptyValue(tree: Tree, depth = 0): unknown {
    for (const own of depth > 5 ? [] : this.#tree.variants(tree)) {
      if (own.kind === 'list') return [];
      if (own.kind !== 'object') continue;
      const lists = new Map(
        own.fields.map((field) => [field, this.emptyValue(field.tree, depth + 1)]),
      );
      if ([...lists.values()].every((value) => value === undefined)) continue;
      const value = this.#object(own.fields, (field) => lists.get(field), 0);
      if (value !== undefined) return value;
    }
    return undefined;
  }

  /** What goes beside an empty list: no cursor, no count, no more pages. */
  #blank(tree: Tree, depth: number): unknown {
    const own = this.#tree.open(tree);
    if (own.kind === 'nullable') return null;
    if (own.kind === 'object' && depth < 3)
      return this.#object(own.fields, () => undefined, depth + 1);
    const kind = own.kind === 'plain' ? own.shape.kind : undefined;
    return kind === 'number' ? 0 : kind === 'boolean' ? false : this.#constant(own);
  }

  #object(
    fields: readonly TreeField[],
    known: (field: TreeField) => unknown,
    depth: number,
  ): unknown {
    const entries = fields
      .filter((field) => !field.optional || known(field) !== undefined)
      .map((field) => [field.key, known(field) ?? this.#blank(field.tree, depth)] as const);
    return entries.some(([, value]) => value === undefined)
      ? undefined
      : Object.fromEntries(entries);
  }

  #constant(tree: Tree): unknown {
    const own = this.#tree.open(tree);
    const values = own.kind === 'plain' && own.shape.kind === 'enum' ? own.shape.values : [];
    return values.length === 1 ? values[0] : undefined;
  }

  #row(row: RowAt, depth = 0): RowOutline | Lacking {
    const { tree, model } = row;
    const extras = this.#fields(tree.extras, (field) => this.#related(row, field, depth));
    if (!Array.isArray(extras)) return extras;
    return {
      table: model.table ? tableName(model.table) : '',
      ...(tree.selected && { selected: tree.selected }),
      ...this.#doubts(row),
      ...(extras.length > 0 && { extras: Object.fromEntries(extras) }),
    };
  }

  #fields(
    fields: readonly TreeField[],
    known: (field: TreeField) => Outline | Lacking | undefined,
  ): [string, Outline][] | Lacking {
    const outlines: [string, Outline][] = [];
    for (const field of fields) {
      const outline = known(field) ?? (field.optional ? undefined : this.#withoutRow(field));
      if (outline && 'lacks' in outline) return outline;
      if (outline) outlines.push([field.key, outline]);
    }
    return outlines;
  }

  #withoutRow({ key, tree }: TreeField): Outline | Lacking {
    const value = this.#constant(tree);
    if (value !== undefined) return { value };
    const own = this.#tree.open(tree);
    // A row that the server has not listed has no cursor.
    const isCursor = key === 'cursor' && own.kind === 'plain' && own.shape.kind === 'string';
    const whenNew =
      this.emptyValue(tree) ?? (own.kind === 'nullable' ? null : isCursor ? '' : undefined);
    return whenNew === undefined ? { lacks: key } : { whenNew };
  }

  /** A field that holds another row, whose key or address is in this row's columns. */
  #related(row: RowAt, field: TreeField, depth: number): Outline | undefined {
    const [related, other] = depth > 2 ? [] : this.#tree.rows(field.tree);
    if (!related || other || related.path.length > 0) return undefined;
    const via = keyColumn(row, field, related);
    const [, columns, references] = row.tree.related?.[field.key] ?? [];
    const link = via ? { via } : columns && references && { link: [columns, references] as const };
    const outline = link && this.#row(related, depth + 1);
    if (!outline || 'lacks' in outline) return undefined;
    const nullable = this.#tree.open(field.tree).kind === 'nullable';
    return {
      ...outline,
      ...link,
      ...(nullable && { nullable }),
      ...(field.optional && { optional: true }),
    };
  }

  /** Another read may have inserted the row without a field that this one always has. */
  #doubts(row: RowAt): Pick<RowOutline, 'unsure' | 'isNewOnly'> {
    const { table } = row.model;
    const sure = assignmentsOf(row)
      .filter(({ value }) => value.kind !== 'field' || !value.path.some(({ optional }) => optional))
      .map(({ key }) => key);
    const columns = table?.columns.filter(({ generated }) => !generated) ?? [];
    const omitted = [...(this.#stored.get(table)?.values() ?? [])]
      .map((keys) => columns.filter(({ key }) => !keys.includes(key)))
      // A row that lacks a required column is held, and is known to be incomplete.
      .filter((lacking) => lacking.every(({ nullable, hasDefault }) => nullable || hasDefault))
      .flatMap((lacking) => lacking.filter(({ key }) => sure.includes(key)));
    if (omitted.some(({ hasDefault }) => hasDefault)) return { isNewOnly: true };
    return omitted.length > 0 ? { unsure: [...new Set(omitted.map(({ key }) => key))] } : {};
  }
}

/** The one column of `row` that is fed by the key of the related row in `field`. */
function keyColumn(row: RowAt, field: TreeField, related: RowAt): string | undefined {
  if (related.model.key.length > 1) return undefined;
  const keyRule = related.model.rules.find(({ target }) => target.name === related.model.key[0]);
  const key = assignmentsOf(related).find((own) => own.key === keyRule?.target.key);
  const source = [field.key, ...((key && sourceOf(key)) ?? [''])].join('.');
  const column = assignmentsOf(row).find((own) => sourceOf(own)?.join('.') === source);
  return row.model.rules.find(({ target }) => target.key === column?.key)?.target.name;
}
