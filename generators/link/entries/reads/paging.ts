import type { PagingOptions } from '../../../config/entry-config.js';
import type { ItemField, Paging, PagingHeaders, Path } from '../../../ir/reads.js';
import { coreOf } from '../../../ir/shapes.js';
import type { FoundPath } from '../../convert/find-path.js';
import { describe, listed } from '../../convert/link-type.js';
import { Mismatch } from '../../convert/mismatch.js';
import { inside, keyOf } from '../../linker.js';
import type { EntrySite } from '../entry-site.js';
import { asArgument } from './arguments.js';
import { countsFromZero } from './first-page.js';
import { PagingFinder, type Part, type Style } from './paging-finder.js';
import { findInItem, findInResult, itemShape, keysOf, listsIn, shapeOf } from './result-paths.js';
import type { ResultTree } from './result-tree.js';

const CURSOR_HEADER = /^(x-)?(next-?(cursor|token|page-?token)|continuation-?token)$/;
const TOTAL_HEADER = /^(x-)?(total(-?count)?|pagination-total(-count)?|wp-total)$/;

type Given = Partial<PagingOptions>;

/** Where an entry's arguments take a position, and where its answers have the items and the next. */
export function linkPaging(site: EntrySite, tree: ResultTree): Paging | undefined {
  const { options, operation, api } = site;
  if (options.paging === undefined) return undefined;
  const given: Given = options.paging === true ? {} : options.paging;
  const finder = new PagingFinder(site, given);
  const lists = listsIn(operation.result, api);
  const items = findItems(finder, given, lists);
  const by = items && (given.by ?? workOutStyle(finder, items, site));
  if (!items || !by || !checkOptions(by, given, finder, site)) return undefined;

  const isByUrl = by === 'url' || by === 'link';
  const argument = isByUrl ? undefined : finder.locate('argument', by, items);
  const next = given.nextHeader ? undefined : finder.locate('next', by, items);
  const hasMore = finder.locate('hasMore', by, items);
  const counts = !given.totalHeader && (by === 'offset' || (by === 'page' && !next));
  const total =
    counts || given.total
      ? finder.locate('total', by, items)
      : given.by === undefined && by === 'url'
        ? finder.totalBesideUrl(items)
        : undefined;
  if (!isByUrl && !argument) return finder.lacks('argument', 'which argument takes the position');
  const isNumber = argument && shapeOf(argument, api).kind === 'number';
  const headers = findHeaders(finder, by, given, !!next, !!(hasMore ?? total), site);
  if ((by === 'cursor' || by === 'url') && !next && !headers?.next)
    return finder.lacks('next', `where the next ${by} is in the result`);
  const lastItem = by === 'item' && argument && findLastItem(given, items, argument, finder, site);
  if (lastItem === undefined) return undefined;
  const page = isByUrl
    ? finder.candidates('argument', 'page', items)[0]
    : by === 'page' && argument;
  const isFromZero = given.firstPage === undefined && page && countsFromZero(page, site);
  const other = [...items.slice(0, -1), items.at(-1) === 'edges' ? 'nodes' : 'edges'];
  const alongside = lists.find((path) => path.join('.') === other.join('.'));
  return {
    by: by === 'link' ? 'url' : by === 'item' ? 'cursor' : by,
    ...(argument && { argument: keysOf(argument) }),
    items,
    ...(alongside && { alongside }),
    ...(next && { next: keysOf(next) }),
    ...(hasMore && { hasMore: keysOf(hasMore) }),
    ...(total && { total: keysOf(total) }),
    ...(given.firstPage !== undefined && { firstPage: given.firstPage }),
    ...(isFromZero && { isFromZero }),
    ...(isByUrl && { parameters: queryParameters(site) }),
    identity: findIdentity(items, tree, site),
    ...(headers && { headers: { ...headers, ...(headers.next && isNumber && { isNumber }) } }),
    ...(lastItem && { lastItem }),
  };
}

function findItems(finder: PagingFinder, given: Given, lists: string[][]): Path | undefined {
  if (given.items !== undefined) {
    const found = finder.locate('items', 'page', []);
    return found && keysOf(found);
  }
  const edges = lists.filter((path) => path.at(-1) === 'edges');
  // Of several connections, a released config has always taken the first.
  const sole =
    lists.length === 1 ? lists[0] : given.by || edges.length === 1 ? edges[0] : undefined;
  const names = listed(lists.map((path) => path.join('.')));
  const choices = lists.length > 1 ? `Name one of ${names} in \`paging.items\`.` : undefined;
  return sole ?? finder.lacks('items', 'which list holds the items', choices);
}

/** For `paging: true`: the one style that the description supports. */
function workOutStyle(finder: PagingFinder, items: Path, { api }: EntrySite): Style | undefined {
  const has = (part: Part, by: Style): boolean => finder.candidates(part, by, items).length > 0;
  const isRest = api.protocol === 'openapi';
  const styles = (['cursor', 'page', 'offset', 'item'] as const).filter(
    (by) =>
      has('argument', by) && (by !== 'cursor' || has('next', by) || finder.header(CURSOR_HEADER)),
  );
  const [only] = styles.length === 1 ? styles : [];
  const showsLastPage = (['next', 'hasMore', 'total'] as const).some((part) => has(part, 'page'));
  const suffices = only === 'cursor' || (only === 'page' && showsLastPage);
  // A next URL holds whichever arguments the server itself pages by.
  if (isRest && has('next', 'url') && !suffices) return 'url';
  if (only && only !== 'item') return only;
  if (finder.header(/^link$/)) return 'link';
  if (only) return only;
  const choices = styles.map((by) => `{ by: '${by}' }`);
  const hint =
    styles.length > 0
      ? `Choose one of ${listed(choices)}.`
      : 'Give `paging` a `by` of `offset`, `page`, `cursor`, `url`, `link` or `item`, and name the rest.';
  return finder.unclear('how to get the next page', hint);
}

function checkOptions(by: Style, given: Given, { at }: PagingFinder, site: EntrySite): boolean {
  const { api, linker } = site;
  if ((by === 'url' || by === 'link') && api.protocol !== 'openapi') {
    const message = 'Only an OpenAPI operation can follow a URL.';
    return linker.error('link/invalid-paging', message, inside(at, 'by')) ?? false;
  }
  const isOwnNext = by === 'item' || by === 'link';
  const unused = {
    from: by !== 'item',
    next: isOwnNext || given.nextHeader !== undefined,
    nextHeader: isOwnNext,
    totalHeader: by !== 'offset' && by !== 'page',
  };
  const keys = (Object.keys(unused) as (keyof typeof unused)[]).filter(
    (key) => unused[key] && given[key] !== undefined,
  );
  for (const key of keys) {
    const message = `\`${key}\` has no use in this paging by \`${by}\`.`;
    linker.error('link/invalid-paging', message, keyOf(inside(at, key)));
  }
  return keys.length === 0;
}

function findHeaders(
  finder: PagingFinder,
  by: Style,
  given: Given,
  hasNext: boolean,
  hasEnd: boolean,
  { api }: EntrySite,
): PagingHeaders | undefined {
  if (by === 'link') return { link: true };
  const next =
    given.nextHeader ?? (by === 'cursor' && !hasNext ? finder.header(CURSOR_HEADER) : undefined);
  // Few descriptions declare these headers. Without them, the first empty page is still the end.
  const isCounted = by === 'page' || by === 'offset';
  if (given.by === undefined && isCounted && api.protocol === 'openapi' && !hasNext && !hasEnd)
    return { link: true, total: finder.header(TOTAL_HEADER) ?? 'x-total-count' };
  const total = given.totalHeader;
  return (next ?? total) ? { ...(next && { next }), ...(total && { total }) } : undefined;
}

function findLastItem(
  { from = 'id' }: Given,
  items: Path,
  argument: FoundPath,
  { at }: PagingFinder,
  { operation, api, linker }: EntrySite,
): ItemField | undefined {
  const lead = `\`${operation.name}\` cannot page with its items' \`${from}\``;
  const found = findInItem(itemShape(operation.result, items, api), from, api);
  if (found instanceof Mismatch) return linker.mismatch(found, lead, inside(at, 'from'));
  const [given, wanted] = [shapeOf(found, api), shapeOf(argument, api)];
  const reason = `it is ${describe(given)}, and \`${argument.field.key}\` takes ${describe(wanted)}`;
  return (
    asArgument(keysOf(found), given, wanted) ??
    linker.mismatch(new Mismatch('link/type-mismatch', reason).at(found.field), lead, at)
  );
}

/** Items are the same only if they are one row or have one `id`. Only an edge stands for its node. */
function findIdentity(items: Path, tree: ResultTree, { operation, api }: EntrySite): Path | false {
  const shape = itemShape(operation.result, items, api);
  const has = (path: string): boolean => !(findInResult(shape, path, api) instanceof Mismatch);
  const [list] = tree.variants(tree.at(items) ?? tree.root);
  const rows = list?.kind === 'list' ? tree.itemRows(list.item) : [];
  const isRow = (depth: number): boolean => rows.some(({ path }) => path.length === depth);
  if (isRow(0)) return [];
  if ((items.at(-1) === 'edges' || has('cursor')) && (isRow(1) || has('node.id'))) return ['node'];
  return has('id') && [];
}

function queryParameters({ operation, api }: EntrySite): Record<string, 'string' | 'number'> {
  const query = operation.arguments.fields.find(({ key }) => key === 'query');
  const type = query && coreOf(query.shape, api).type;
  return Object.fromEntries(
    (type?.kind === 'object' ? type.fields : []).flatMap(({ key, shape }) => {
      const { kind } = coreOf(shape, api).type;
      return kind === 'string' || kind === 'number' ? [[key, kind]] : [];
    }),
  );
}
