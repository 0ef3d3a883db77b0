import type { KeyOptions } from '../../../config/write-config.js';
import { warningAt } from '../../../diagnostics/diagnostic.js';
import { caseless } from '../../../ir/names.js';
import { coreOf } from '../../../ir/shapes.js';
import type { ConfigPlace } from '../../../ir/source.js';
import type { Rule } from '../../convert/assign.js';
import { findArgument, findPath } from '../../convert/find-path.js';
import { listed } from '../../convert/link-type.js';
import { Mismatch } from '../../convert/mismatch.js';
import { inside, keyOf } from '../../linker.js';
import { addressesOf } from '../../models/addresses.js';
import { findTarget } from '../../models/field-rules.js';
import type { LinkedModel } from '../../models/models.js';
import type { EntrySite } from '../entry-site.js';

type Columns = readonly string[];
type Pairs = readonly (readonly [column: string | undefined, path: string])[];

/** The model's key, and then its addresses. */
export function identitiesOf({ table, key, rules }: LinkedModel): Columns[] {
  const fed = rules.map(({ target }) => target.name);
  return [key, ...(table ? addressesOf(table, key, fed) : [])];
}

/**
 * How an operation's arguments name one row: a rule for each column of the model's key, or of one
 * of its addresses. A column that `key` leaves out takes the argument of its name.
 */
export function rowRef(
  model: LinkedModel,
  key: KeyOptions,
  at: ConfigPlace,
  site: EntrySite,
): Rule[] | undefined {
  const { linker } = site;
  const pairs: Pairs = isList(key)
    ? columnsFor(model, key, at, site).map((column, index) => [column, key[index] ?? ''])
    : Object.entries(key).map(([column, path]) => [
        findTarget(model.targets, column, keyOf(inside(at, column)), linker)?.name,
        path,
      ]);
  const named = pairs.map(([column]) => column);
  const identities = identitiesOf(model);
  const fitting = identities.filter(
    (columns) => named.length > 0 && completes(columns, named, site),
  );
  const [columns, rival] = fitting.some(({ length }) => length === named.length)
    ? [fitting.find(({ length }) => length === named.length)]
    : fitting;
  if (columns === undefined || rival !== undefined) {
    const others = identities.slice(1).map((own) => `(${own.join(', ')})`);
    const message = `The key of \`${model.name}\` is ${listed(model.key)}${others.length > 0 ? `, and a row may also be named by ${others.join(' or ')}` : ''}.`;
    return linker.error('link/no-key', message, at, 'Give one argument for each of its columns.');
  }
  return columns.flatMap((column) => {
    const path = pairs.find(([name]) => name === column)?.[1] ?? namesake(column, site) ?? column;
    const rule = model.rules.find(({ target }) => target.name === column);
    if (rule === undefined) return [];
    const values = rule.options.values && { values: rule.options.values };
    const target = { ...rule.target, shape: coreOf(rule.target.shape, model.sources[0].api).type };
    return { target, isId: true, options: { from: [path], required: true, ...values } };
  });
}

/** Whether these columns are among an identity's, and arguments of the same names give the rest. */
function completes(
  columns: Columns,
  named: readonly (string | undefined)[],
  site: EntrySite,
): boolean {
  return (
    named.every((column) => column !== undefined && columns.includes(column)) &&
    columns.every((column) => named.includes(column) || namesake(column, site) !== undefined)
  );
}

/** A body's field of that name is a row's new value, and does not say which row is meant. */
function namesake(column: string, { operation, api }: EntrySite): string | undefined {
  const paths = api.protocol === 'openapi' ? [`path.${column}`, `query.${column}`] : [column];
  return paths.find((path) => !(findPath(operation.arguments, path, api) instanceof Mismatch));
}

/** The columns that arguments stand for, when the config names only the arguments. */
function columnsFor(
  model: LinkedModel,
  paths: readonly string[],
  at: ConfigPlace,
  site: EntrySite,
): (string | undefined)[] {
  const names = paths.map((path) => caseless(path.split('.').at(-1) ?? ''));
  const identities = identitiesOf(model);
  const inOrder = paths.map((_, index) => model.key[index]);
  const isWholeKey = paths.length === model.key.length;
  const tests = [
    (name: string, column: string) => name === caseless(column),
    (name: string, column: string) =>
      name.replace(/s$/, '').endsWith(caseless(column).replace(/s$/, '')),
  ];
  for (const isFor of tests) {
    for (const columns of identities) {
      const found = names.map((name) => columns.find((column) => isFor(name, column)));
      if (new Set(found).size === found.length && completes(columns, found, site)) return found;
    }
  }
  const [path] = paths;
  if (path === undefined || paths.length > 1 || (isWholeKey && /(id|key)s?$/.test(names[0] ?? '')))
    return inOrder;
  // Such as `index`, beside an `owner` and a `repo` that are two thirds of an address.
  const open = identities.flatMap((columns) => {
    const rest = columns.filter((column) => namesake(column, site) === undefined);
    return rest.length === 1 && takes(model, rest[0], path, site)
      ? [{ column: rest[0], isCompleted: columns.length > 1 }]
      : [];
  });
  const completed = open.filter(({ isCompleted }) => isCompleted);
  const [only, other] = completed.length > 0 ? completed : open;
  if (only && !other) return [only.column];
  if (other && isWholeKey) {
    const message = `\`${path}\` is taken for ${listed(model.key)}, but could be ${listed(open.slice(1).map(({ column }) => column ?? ''))}.`;
    site.linker.report(
      warningAt(
        'link/ambiguous-key',
        message,
        at,
        `Say which, as in \`{ ${other.column}: '${path}' }\`.`,
      ),
    );
  }
  return inOrder;
}

function takes(
  model: LinkedModel,
  column: string | undefined,
  path: string,
  { operation, api }: EntrySite,
): boolean {
  const found = findArgument(operation.arguments, path, api);
  const target = model.targets.fields.find(({ name }) => name === column);
  if (found instanceof Mismatch || target === undefined) return false;
  const [given, wanted] = [found.field.shape, target.shape].map(
    (shape) => coreOf(shape, api).type.kind,
  );
  return given === wanted || model.key.includes(target.name);
}

function isList(key: KeyOptions): key is readonly string[] {
  return Array.isArray(key);
}
