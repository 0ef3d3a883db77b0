import type { Sync, Tree } from '../../../ir/app.js';
import { tableName } from '../../../ir/database.js';
import type { Paging } from '../../../ir/reads.js';
import { findArgument, type FoundPath } from '../../convert/find-path.js';
import { describe } from '../../convert/link-type.js';
import { Mismatch } from '../../convert/mismatch.js';
import { inside, keyOf } from '../../linker.js';
import type { EntrySite } from '../entry-site.js';
import { asArgument, unfilteredArguments } from './arguments.js';
import { findInItem, itemShape, keysOf, shapeOf } from './result-paths.js';
import { assignmentsOf, type ResultTree, type RowAt } from './result-tree.js';

/** Where a sync's mark comes from and goes to, and how it knows a tombstone. */
export function linkSync(site: EntrySite, tree: ResultTree, paging?: Paging): Sync | undefined {
  const { options, operation, api, linker } = site;
  if (options.sync === undefined || (options.paging && !paging)) return undefined;
  const at = inside(site.at, 'sync');
  const lists = tree.lists().filter(({ path }) => !paging || path.join() === paging.items.join());
  const [list, other] = lists.filter(({ item }) => tree.itemRows(item).length > 0);
  const [row, rival] = list ? tree.itemRows(list.item) : [];
  if (!list || other || !row?.model.table || rival) {
    if (linker.failed) return undefined;
    const message = `\`sync\` needs one list of one stored model, which \`${operation.name}\` does not give.`;
    return linker.error('link/invalid-option', message, keyOf(at));
  }
  const item = itemShape(operation.result, list.path, api);
  const locate = (key: keyof typeof options.sync): FoundPath | undefined => {
    const path = options.sync?.[key];
    if (path === undefined) return undefined;
    const found =
      key === 'argument'
        ? findArgument(operation.arguments, path, api)
        : findInItem(item, path, api);
    if (!(found instanceof Mismatch)) return found;
    return linker.mismatch(
      found,
      `\`${operation.name}\` cannot sync with \`${path}\``,
      inside(at, key),
    );
  };
  const [argument, from, deleted] = [locate('argument'), locate('from'), locate('deleted')];
  if (!argument || !from) return undefined;
  const [given, wanted] = [shapeOf(from, api), shapeOf(argument, api)];
  const field = asArgument(keysOf(from), given, wanted);
  if (field === undefined) {
    const message = `\`${options.sync.from}\` is ${describe(given)}, and \`${options.sync.argument}\` takes ${describe(wanted)}.`;
    return linker.error('link/type-mismatch', message, inside(at, 'from'));
  }
  return {
    argument: keysOf(argument),
    ...field,
    items: list.path,
    table: tableName(row.model.table),
    unfiltered: unfilteredArguments(site, paging?.argument ? [paging.argument.join('.')] : []),
    ...(deleted && { deleted: { from: keysOf(deleted), key: keyTree(row) } }),
  };
}

/** A tombstone may have nothing but its key, so the model's own mapper cannot read it. */
function keyTree(row: RowAt): Tree {
  const { name, key, rules } = row.model;
  const selected = rules.flatMap(({ target }) => (key.includes(target.name) ? target.key : []));
  const assignments = assignmentsOf(row).filter((own) => selected.includes(own.key));
  const model: Tree = {
    kind: 'model',
    model: name,
    assignments,
    selected,
    parents: {},
    extras: [],
    nested: [],
  };
  return row.path.reduceRight<Tree>(
    (tree, own) => ({ kind: 'object', fields: [{ key: own, optional: false, tree }] }),
    model,
  );
}
