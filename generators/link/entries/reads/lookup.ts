import { tableName } from '../../../ir/database.js';
import type { Assignment } from '../../../ir/mapping.js';
import { caseless } from '../../../ir/names.js';
import type { Lookup } from '../../../ir/reads.js';
import { coreOf } from '../../../ir/shapes.js';
import { Mismatch } from '../../convert/mismatch.js';
import { inside, keyOf } from '../../linker.js';
import type { LinkedModel } from '../../models/models.js';
import type { EntrySite } from '../entry-site.js';
import { fromArguments, tryArguments } from '../from-arguments.js';
import { identitiesOf, rowRef } from '../writes/row-ref.js';
import { asideGroups, dottedSources, leavesOf, type Leaf } from './arguments.js';
import type { Outliner } from './outline.js';
import type { ResultTree, RowAt } from './result-tree.js';

type Naming = Pick<Lookup, 'by' | 'where' | 'isLoose'> & { readonly ignored?: readonly string[] };

/** How a read of one row finds it in its table: as `key` says, or in the only way there is. */
export function linkLookup(
  site: EntrySite,
  tree: ResultTree,
  outliner: Outliner,
): Lookup | undefined {
  const { options, operation, linker } = site;
  if (options.key === false || options.sync) return undefined;
  const [row, other] = tree.rows();
  if (!row?.model.table || other) {
    if (options.key === undefined || linker.failed) return undefined;
    const message = `\`key\` is for a read of one row, and \`${operation.name}\` gives ${row ? 'several' : 'none outside a list'}.`;
    return linker.error('link/invalid-option', message, keyOf(inside(site.at, 'key')));
  }
  const naming = options.key ? configured(row.model, site) : inferred(row, site);
  if (naming === undefined) return undefined;
  const { by, where, isLoose, ignored = [] } = naming;
  const outline = options.query ? undefined : outliner.around(tree.root, row);
  return {
    table: tableName(row.model.table),
    by,
    where,
    knows: [...dottedSources(where), ...ignored, ...asideGroups(site)],
    ...(isLoose && { isLoose }),
    at: row.path,
    ...(outline && !('lacks' in outline) && { outline }),
  };
}

function configured(model: LinkedModel, site: EntrySite): Naming | undefined {
  const at = inside(site.at, 'key');
  const rules = site.options.key ? rowRef(model, site.options.key, at, site) : undefined;
  if (rules === undefined) return undefined;
  const where = rules.flatMap((rule) => fromArguments(rule, at, site) ?? []);
  const others = leavesOf(site).filter(
    ({ isRequired, dotted }) => isRequired && !dottedSources(where).includes(dotted),
  );
  return withOthers(
    model,
    rules.map(({ target }) => target.name),
    where,
    others,
    site,
  );
}

/** A wrong guess would show another row, so a name or the lack of any other choice must prove it. */
function inferred(row: RowAt, site: EntrySite): Naming | undefined {
  const { model } = row;
  const leaves = namingArguments(row, site);
  const last = leaves.at(-1);
  if (last === undefined || !model.table) return undefined;
  const columnOf = (leaf: Leaf): string | undefined => columnFor(model, leaf, leaf === last);
  const isRest = site.api.protocol === 'openapi';
  const namings = identitiesOf(model).flatMap((by) => {
    const found = by.map((column) => leaves.findLast((leaf) => columnOf(leaf) === column));
    // Such as `index`, after an `owner` and a `repo` that are the rest of an address.
    const isLeftOver = isRest && by.length > 1 && by.length === leaves.length && !columnOf(last);
    const gap = found.indexOf(undefined);
    if (isLeftOver && gap >= 0) found[gap] = last;
    const where = by.flatMap((column, index) => feed(model, column, found[index], site) ?? []);
    const others = leaves.filter((leaf) => !found.includes(leaf));
    const isNamed = isRest ? found.includes(last) : others.length === 0 || row.path.length === 1;
    return where.length === by.length && isNamed
      ? [withOthers(model, by, where, others, site)]
      : [];
  });
  const exact = namings.filter(({ by }) => by.length === leaves.length);
  const best = namings.length > 1 && columnOf(last) ? exact : namings;
  const [only] = best.length === 1 ? best : [];
  // What a further variable means to a GraphQL field is unknown.
  return only && !isRest && only.isLoose ? undefined : only;
}

/** The arguments that may name the row, if the route or the field is that of one such row. */
function namingArguments({ path, model }: RowAt, site: EntrySite): Leaf[] {
  const { api, operation } = site;
  const leaves = leavesOf(site);
  if (api.protocol === 'openapi') {
    const inRoute = [...operation.endpoint.matchAll(/\{([^}]+)\}/g)].map(
      ([, name]) => `path.${name}`,
    );
    // `/issues/{id}/author` names an issue, and not the user that it gives.
    const isItem = /\}(\.\w+)?\/?$/.test(operation.endpoint);
    const collection = caseless(/([^/]*)\/[^/]*\/?$/.exec(operation.endpoint)?.[1] ?? '');
    const isOther = [...site.models.all.values()].some(
      (other) =>
        other.table !== model.table &&
        `${caseless(other.name)}s` === collection &&
        !collection.includes(caseless(model.name)),
    );
    return isItem && !isOther
      ? inRoute.flatMap((own) => leaves.find(({ dotted }) => dotted === own) ?? [])
      : [];
  }
  const names = [model.name, ...model.sources.map(({ type }) => type.name)].map(caseless);
  const root = caseless(operation.endpoint.replace(/^\w+\./, ''));
  const field = path.length === 1 ? root : caseless(path.at(-1) ?? '');
  const isOfRow =
    (path.length === 1 && field === 'node') ||
    names.some(
      (name) => field.replace(/^(get|find)/, '').replace(new RegExp(`^${name}(by.+)?$`), '') === '',
    );
  const required = leaves.filter(({ isRequired }) => isRequired);
  // Under another field, a lone `$id` is more likely that field's.
  return isOfRow && (path.length === 1 || required.length > 1) ? required : [];
}

/** The column that an argument is named after: `slug`, `ticket_id`, or `noteId` for a note's `id`. */
function columnFor(model: LinkedModel, leaf: Leaf, isLast: boolean): string | undefined {
  const name = caseless(leaf.name);
  const owners = [model.name, ...model.sources.map(({ type }) => type.name)].map(caseless);
  const rule = model.rules.find(({ target, options }) =>
    [target.name, ...(options.from?.length === 1 ? options.from : [])]
      .map(caseless)
      .some((own) => name === own || owners.some((owner) => name === owner + own)),
  );
  // In `/projects/{id}/issues/{iid}`, the `id` is the project's.
  const isParents = !isLast && leaf.path[0] === 'path' && name === 'id';
  return isParents ? undefined : rule?.target.name;
}

/** Further arguments must match the column of their name. One that has none makes it loose. */
function withOthers(
  model: LinkedModel,
  by: readonly string[],
  where: readonly Assignment[],
  others: readonly Leaf[],
  site: EntrySite,
): Naming {
  const matched = others.flatMap((leaf) => {
    const column = columnFor(model, leaf, false);
    return (column && !by.includes(column) && feed(model, column, leaf, site)) || [];
  });
  const ignored = others
    .map(({ dotted }) => dotted)
    .filter((own) => !dottedSources(matched).includes(own));
  return { by, where: [...where, ...matched], ignored, isLoose: ignored.length > 0 };
}

function feed(
  model: LinkedModel,
  column: string,
  leaf: Leaf | undefined,
  site: EntrySite,
): Assignment | undefined {
  const rule = model.rules.find(({ target }) => target.name === column);
  // What a `map` function makes of a field says nothing of what it would make of an argument.
  if (!rule || !leaf || rule.options.map) return undefined;
  const target = { ...rule.target, shape: coreOf(rule.target.shape, site.api).type };
  const values = rule.options.values && { values: rule.options.values };
  const options = { from: [leaf.dotted], required: true, ...values };
  const assignment = tryArguments({ target, isId: true, options }, site);
  return assignment instanceof Mismatch ? undefined : assignment;
}
