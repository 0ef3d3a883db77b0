import { warningAt } from '../../diagnostics/diagnostic.js';
import type { AppTable, Reference } from '../../ir/app.js';
import { tableName, type Column, type DatabaseIr, type Table } from '../../ir/database.js';
import { caseless, words } from '../../ir/names.js';
import { listed } from '../convert/link-type.js';
import { keyOf, type Linker } from '../linker.js';
import { addressesOf } from './addresses.js';
import type { LinkedModel, Models } from './models.js';
import { relatedObjects, type RelatedObject } from './related.js';

/**
 * The models' tables, and every table that refers to one directly or indirectly. Parents come
 * first.
 */
export function linkTables(database: DatabaseIr, models: Models, linker: Linker): AppTable[] {
  const stored = [...models.all.values()].filter(({ key }) => key.length > 0);
  const targets = stored.flatMap(asTarget);
  const all = database.tables
    .filter(({ kind }) => kind === 'table')
    .map((table): AppTable => {
      const own = stored.filter((model) => model.table === table);
      checkSameKey(own, linker);
      const fed = new Set(own.flatMap(({ rules }) => rules.map(({ target }) => target.name)));
      const declared = table.foreignKeys.map(({ onDelete, ...key }) =>
        database.foreignKeys ? { ...key, onDelete } : key,
      );
      const references = withRelated(
        [...declared, ...undeclaredReferences(table, own, targets, linker)],
        own.flatMap((model) => relatedObjects(model, models)),
      );
      const key = own[0]?.key ?? table.primaryKey;
      return {
        table,
        key,
        addresses: addressesOf(table, key, [...fed]),
        fed: [...fed],
        references,
      };
    });

  const wanted = new Set(all.filter(({ fed }) => fed.length > 0));
  for (const { table } of wanted) {
    for (const other of all) {
      if (other.references.some((reference) => reference.table === tableName(table)))
        wanted.add(other);
    }
  }
  const ordered: AppTable[] = [];
  const visit = (current: AppTable): void => {
    if (!wanted.delete(current)) return;
    for (const reference of current.references.filter(({ onDelete }) => onDelete)) {
      const parent = all.find(({ table }) => tableName(table) === reference.table);
      if (parent !== undefined) visit(parent);
    }
    ordered.push(current);
  };
  all.forEach(visit);
  return ordered;
}

/** Marks the references that related objects follow, and adds those that nothing else has shown. */
function withRelated(known: readonly Reference[], related: readonly RelatedObject[]): Reference[] {
  const references = [...known];
  for (const { other, ...link } of related) {
    const table = other.table ? tableName(other.table) : '';
    const made = { columns: link.columns, table, references: link.references };
    const at = references.findIndex(
      (own) =>
        own.table === table &&
        own.columns.join() === made.columns.join() &&
        own.references.join() === made.references.join(),
    );
    references[at < 0 ? references.length : at] = { ...(references[at] ?? made), isFollowed: true };
  }
  return references;
}

/** A model with a key of one column, and the caseless names by which other columns may refer to it. */
interface Target {
  readonly model: LinkedModel;
  readonly key: Column;
  /** Such a name may end with one of these. */
  readonly stems: readonly string[];
  /** The key's own name, if that starts with the model's. */
  readonly namesake: string | undefined;
}

function asTarget(model: LinkedModel): Target[] {
  const key = model.table?.columns.find(({ name }) => name === model.key[0]);
  if (!model.table || key === undefined || model.key.length > 1) return [];
  const keyName = caseless(key.name);
  const stems = [model.name, model.table.name].map((stem) => caseless(stem) + keyName);
  const namesake = keyName.startsWith(caseless(model.name)) ? keyName : undefined;
  return [{ model, key, stems, namesake }];
}

/**
 * References that have no foreign key: a column named like `dessert_id`, or fed by a parent's key.
 */
function undeclaredReferences(
  table: Table,
  own: readonly LinkedModel[],
  targets: readonly Target[],
  linker: Linker,
): Reference[] {
  return table.columns.flatMap((column) => {
    if (column.generated || table.foreignKeys.some(({ columns }) => columns.includes(column.name)))
      return [];
    const name = caseless(column.name);
    const parents = own.flatMap((model) => model.parents.get(column.key)?.join() ?? []);
    const fitting = targets
      .filter(({ model, key, stems, namesake }) => {
        if (key === column || key.type.kind !== column.type.kind) return false;
        return (
          name === namesake ||
          stems.some((stem) => name.endsWith(stem)) ||
          (model.table === table && name === `parent${caseless(key.name)}`) ||
          parents.some((parent) => parent === [model.name, key.key].join())
        );
      })
      .map(({ model }) => model);
    const parent = soleParent(fitting, table, column, own, linker);
    return parent?.table
      ? { columns: [column.name], table: tableName(parent.table), references: parent.key }
      : [];
  });
}

/** The model that a column is fed by or named after in full, or else the first whose name it ends with. */
function soleParent(
  fitting: readonly LinkedModel[],
  table: Table,
  column: Column,
  own: readonly LinkedModel[],
  linker: Linker,
): LinkedModel | undefined {
  const name = caseless(column.name);
  const stemsOf = (model: LinkedModel): string[] =>
    [model.name, model.table?.name ?? ''].map((stem) => caseless(`${stem} ${model.key.join()}`));
  const sure =
    fitting.find((model) =>
      own.some(({ parents }) => parents.get(column.key)?.[0] === model.name),
    ) ?? fitting.find((model) => stemsOf(model).includes(name));
  const [first] = fitting;
  if (sure !== undefined || first === undefined) return sure;
  // `restore_id` ends with `store_id` only by chance.
  const endings = words(column.name).map((_, index, all) => caseless(all.slice(index).join(' ')));
  const isByChance =
    stemsOf(first).some((stem) => name.endsWith(stem)) &&
    !stemsOf(first).some((stem) => endings.includes(stem));
  if (isByChance || fitting.some((model) => model.table !== first.table)) {
    const message = `\`${table.name}.${column.name}\` is taken to refer to \`${first.name}\`, only because of how its name ends.`;
    linker.report(
      warningAt(
        'link/guessed-reference',
        message,
        column.at,
        'Declare its foreign key, or rename it.',
      ),
    );
  }
  return first;
}

function checkSameKey([first, ...others]: readonly LinkedModel[], linker: Linker): void {
  for (const other of others.filter(({ key }) => key.join() !== first?.key.join())) {
    const message = `${listed([first?.name ?? '', other.name])} share a table but not its key.`;
    linker.error('link/no-key', message, keyOf(other.at), 'Give both the same `key`.');
  }
}
