import type { ModelOptions } from '../../config/model-config.js';
import { didYouMean } from '../../diagnostics/did-you-mean.js';
import { tableName, type Table } from '../../ir/database.js';
import { caseless } from '../../ir/names.js';
import type { ConfigPlace } from '../../ir/source.js';
import { columnType } from '../convert/column-type.js';
import { findTarget, type Targets } from './field-rules.js';
import { matching } from '../convert/find-path.js';
import { listed } from '../convert/link-type.js';
import { inside, keyOf, type Linker } from '../linker.js';

/** The table or the hand-written type that a model's mapper fills. */
export function modelTarget(
  name: string,
  options: ModelOptions,
  at: ConfigPlace,
  linker: Linker,
): { targets: Targets; table?: Table } | undefined {
  if (options.type === undefined) {
    const table = findTable(name, options, at, linker);
    return table && { table, targets: columnTargets(table, linker) };
  }
  if (options.table !== undefined || options.key !== undefined) {
    const message = 'A model with a `type` is not stored, so it takes no `table` or `key`.';
    return linker.error('link/invalid-option', message, inside(at, 'type'));
  }
  if (linker.userTypes.isMistyped(options.type)) return linker.skip();
  const type = linker.userTypes.readObject(options.type);
  if (type?.kind === 'object') {
    return {
      targets: {
        owner: `The type \`${options.type.name}\``,
        noun: 'property',
        fields: type.fields,
      },
    };
  }
  const message = `\`${options.type.name}\` is not an object type that \`${options.type.module}\` exports.`;
  const hint = 'Name an interface or an object type, without type parameters or methods.';
  return linker.error('link/unusable-type', message, inside(at, 'type'), hint);
}

function findTable(
  model: string,
  options: ModelOptions,
  at: ConfigPlace,
  linker: Linker,
): Table | undefined {
  const { database } = linker.inputs;
  const name = options.table ?? model;
  const place = options.table === undefined ? keyOf(at) : inside(at, 'table');
  const tables = database?.tables ?? [];
  const [table, other] = matching(tables, name, tableName);
  if (table === undefined) {
    const names = tables.map(tableName);
    const plural = names.find((candidate) => caseless(candidate).startsWith(caseless(name)));
    const hint =
      didYouMean(name, names) ??
      (plural === undefined
        ? 'Create it, or name a `table` or a `type`.'
        : `Did you mean \`${plural}\`?`);
    return linker.error(
      'link/unknown-table',
      `There is no table \`${name}\` for the model \`${model}\`.`,
      place,
      hint,
    );
  }
  if (other !== undefined) {
    const message = `The tables ${listed([table.name, other.name])} both match \`${name}\`.`;
    return linker.error('link/unknown-table', message, place, 'Name one in `table`.');
  }
  if (table.kind === 'table') return table;
  const message = `\`${table.name}\` is a ${table.kind === 'view' ? 'view' : 'virtual table'}, which cannot store a model.`;
  return linker.error('link/unknown-table', message, place, 'Name an ordinary table.');
}

function columnTargets(table: Table, linker: Linker): Targets {
  const fields = table.columns
    .filter((column) => !column.generated)
    .map((column) => ({
      key: column.key,
      name: column.name,
      shape: columnType(column, linker.userTypes),
      optional: false,
      at: column.at,
    }));
  const ids = [...table.primaryKey, ...table.foreignKeys.flatMap((key) => key.columns)];
  return { owner: `The table \`${table.name}\``, noun: 'column', fields, ids };
}

/** The names of the columns that identify a model's rows; empty when no unique key is fed. */
export function modelKey(
  table: Table,
  targets: Targets,
  fed: readonly string[],
  { options, at }: { options: ModelOptions; at: ConfigPlace },
  linker: Linker,
): readonly string[] {
  const usable = [table.primaryKey, ...table.uniqueKeys].filter(
    (key) => key.length > 0 && key.every((column) => fed.includes(column)),
  );
  if (options.key === undefined) return usable[0] ?? [];
  const keyAt = inside(at, 'key');
  const wanted = options.key.flatMap(
    (name) => findTarget(targets, name, keyAt, linker)?.name ?? [],
  );
  const isWanted = (key: readonly string[]): boolean =>
    key.length === wanted.length && key.every((column) => wanted.includes(column));
  if (wanted.length === options.key.length && !usable.some(isWanted)) {
    const message = `${listed(wanted)} is not a primary or unique key of \`${table.name}\` that the API feeds.`;
    linker.error('link/no-key', message, keyAt, undefined, [
      { message: 'The table.', at: table.at },
    ]);
  }
  return wanted;
}
