import type { JoinOptions } from '../../../config/entry-config.js';
import type { ReadEntry } from '../../../ir/app.js';
import { tableName } from '../../../ir/database.js';
import { caseless } from '../../../ir/names.js';
import type { JoinedRows, Path } from '../../../ir/reads.js';
import type { ConfigPlace } from '../../../ir/source.js';
import { findArgument } from '../../convert/find-path.js';
import { listed } from '../../convert/link-type.js';
import { Mismatch } from '../../convert/mismatch.js';
import { inside, keyOf } from '../../linker.js';
import { findTarget } from '../../models/field-rules.js';
import type { LinkedModel } from '../../models/models.js';
import type { EntrySite } from '../entry-site.js';
import { isScope, leavesOf } from './arguments.js';
import { Outliner } from './outline.js';
import { keysOf } from './result-paths.js';
import { sourceOf, type ListAt, type ResultTree, type RowAt } from './result-tree.js';

export interface LinkedRead {
  readonly entry: ReadEntry;
  readonly site: EntrySite;
  readonly tree: ResultTree;
}

const COMPARABLE = ['string', 'number', 'bigint', 'boolean', 'enum', 'list'];

/** How a read shows the rows that a create makes. `made` are the models that it may make. */
export function linkJoined(
  read: LinkedRead,
  made: readonly LinkedModel[],
  options: JoinOptions,
  at: ConfigPlace,
): JoinedRows | undefined {
  const { entry, site, tree } = read;
  const { linker } = site;
  const paged = [entry.paging?.items, entry.paging?.alongside].map((path) => path?.join());
  const found = tree
    .lists()
    .filter(({ path }) => !entry.paging || paged.includes(path.join()))
    .flatMap((list) => tree.itemRows(list.item).map((row) => ({ list, row })))
    .filter(({ row }) => made.some(({ table }) => table === row.model.table));
  // The lists inside a list's parent's relatives are not the read's own.
  const depth = Math.min(...found.map(({ list }) => list.path.length));
  const own = found.filter(({ list }) => list.path.length === depth);
  const [first] = own;
  const isConnection = own.every(({ list }) => /^(edges|nodes)$/.test(list.path.at(-1) ?? ''));
  if (!first?.row.model.table || entry.sync || own.length > (isConnection ? 2 : 1)) {
    const message = `\`${options.read}\` has ${first && !entry.sync ? 'several lists' : 'no list'} that this write's row could join.`;
    return linker.failed ? undefined : linker.error('link/invalid-option', message, at);
  }
  const lists: JoinedRows['lists'][number][] = [];
  for (const { list, row } of own) {
    const item = new Outliner(tree, new Map()).around(list.item, row);
    if ('lacks' in item) {
      const message = `The items of \`${options.read}\` must have \`${item.lacks}\`, which a created row does not hold.`;
      return linker.error(
        'link/invalid-option',
        message,
        at,
        'Store it in a column, or do not select it.',
      );
    }
    lists.push({ items: list.path, row: row.path, item });
  }
  const within = enclosingKeys(first.list, first.row);
  const where = conditions(read, first.row.model, options, at);
  const used = Object.values(where).map((path) => path.join('.'));
  const open = leavesOf(site).filter((leaf) => isScope(leaf, site) && !used.includes(leaf.dotted));
  if (open.length > 0 && Object.keys(within).length === 0) {
    const message = `No column of \`${first.row.model.name}\` is known to hold ${listed(open.map(({ dotted }) => dotted))}, so its row would join the lists of every parent.`;
    const hint = `Say which does: \`joins: { read: '${options.read}', where: { column: '${open[0]?.name}' } }\`.`;
    return linker.error('link/invalid-option', message, at, hint);
  }
  return {
    table: tableName(first.row.model.table),
    lists,
    ...(used.length > 0 && { where }),
    ...(Object.keys(within).length > 0 && { within }),
    ...(options.at && { at: options.at }),
  };
}

/** For a list inside its parent's row: each column that must hold a property of that row. */
function enclosingKeys({ enclosing }: ListAt, { tree, model }: RowAt): Record<string, Path> {
  const keys: Record<string, Path> = {};
  for (const [key, [name, property]] of Object.entries(tree.parents)) {
    const parent = enclosing.findLast((own) => own.model.name === name);
    if (parent) keys[key] = [...parent.path, property];
  }
  const parent = enclosing.at(-1);
  const { table } = parent?.model ?? {};
  if (Object.keys(keys).length > 0 || !parent || !table) return keys;
  const keyOfColumn = (own: LinkedModel, column: string | undefined): string =>
    own.table?.columns.find(({ name }) => name === column)?.key ?? '';
  const declared = model.table?.foreignKeys.filter((own) => own.table === tableName(table)) ?? [];
  const namesakes = (model.table?.columns ?? [])
    .filter(({ name }) => caseless(name) === caseless(parent.model.name + parent.model.key.join()))
    .map(({ name }) => ({ columns: [name], references: parent.model.key }));
  const [only, other] = declared.length > 0 ? declared : namesakes;
  (other ? [] : (only?.columns ?? [])).forEach((column, index) => {
    keys[keyOfColumn(model, column)] = [
      ...parent.path,
      keyOfColumn(parent.model, only?.references[index]),
    ];
  });
  return keys;
}

/** For each column's key, the argument that filters by it. */
function conditions(
  { entry, site }: LinkedRead,
  model: LinkedModel,
  options: JoinOptions,
  at: ConfigPlace,
): Record<string, Path> {
  const { operation, api, linker } = site;
  const where: Record<string, Path> = {};
  const leaves = leavesOf(site).filter(
    ({ type, dotted }) =>
      COMPARABLE.includes(type.kind) && dotted !== entry.paging?.argument?.join('.'),
  );
  for (const { target, options: source } of model.rules) {
    const isConverted = !!(source.map ?? source.values);
    if (isConverted || model.key.join() === target.name) continue;
    const names = [target.name, ...(source.from ?? [])].map(caseless);
    const leaf = leaves.find(({ name }) => names.includes(caseless(name)));
    if (leaf) where[target.key] = leaf.path;
  }
  for (const assignment of [...entry.parent, ...(entry.prunes?.where ?? [])]) {
    const path = sourceOf(assignment);
    if (path && model.rules.some(({ target }) => target.key === assignment.key))
      where[assignment.key] = path;
  }
  for (const [column, path] of Object.entries(options.where)) {
    const place = inside(at, 'where', column);
    const target = findTarget(model.targets, column, keyOf(place), linker);
    const found = findArgument(operation.arguments, path, api);
    if (found instanceof Mismatch)
      linker.mismatch(found, `\`${operation.name}\` has no argument \`${path}\``, place);
    else if (target) where[target.key] = keysOf(found);
  }
  return where;
}
