import type { PagingConfig } from '../../config/entry-config.js';
import type { ApiIr, Field, ObjectShape, Shape } from '../../ir/api.js';
import { caseless } from '../../ir/names.js';
import { coreOf } from '../../ir/shapes.js';
import { startsAtZero } from '../../link/entries/reads/first-page.js';
import { fieldAt, fieldsOf } from '../resources/envelopes.js';
import type { Route } from '../resources/resource.js';

const ARGUMENTS = {
  cursor:
    /^(after|cursor|(next|page|nextpage|continuation|pagination)(token|cursor)|startcursor|continue|marker|next|pageafter)$/,
  page: /^(page|pagenumber|pagenum|pageno|pageindex|currentpage|p)$/,
  offset: /^(offset|skip|start|startat|startindex|pageoffset|from)$/,
  item: /^(startingafter|afterid|sinceid|beforeid|maxid|after)$/,
};
const SIZE = /^(limit|first|last|count|size|take|top|perpage|pagesize|pagelimit|maxresults|max)$/;
const NEXT_CURSOR =
  /^(endcursor|next(cursor|token|pagetoken|marker|pagecursor)?|continuationtoken|continue|cursor|after)$/;
const NEXT_URL = /^(odata)?next(url|pageurl|link|pageuri)?$/;
const HAS_MORE = /^(hasnextpage|hasmore|hasnext|more)$/;
const TOTAL = /^total(count|items|results|elements|records|size)?$/;

export interface PagingGuess {
  /** What to try, the shortest first. Empty if no way to the next page was found. */
  readonly choices: readonly (true | PagingConfig)[];
  /** One call gives the whole list. */
  readonly isWhole: boolean;
}

interface Leaf {
  readonly path: string;
  readonly field: Field;
  readonly kind: Shape['kind'];
}

/** Guesses how a list comes in pages, from the names of its arguments and of the fields beside it. */
export function guessPaging(route: Route, parameters: ObjectShape, api: ApiIr): PagingGuess {
  const isRest = api.protocol === 'openapi';
  const taken = leavesOf(parameters, [], isRest ? 2 : 1, api).filter(
    ({ path }) => !isRest || path.startsWith('query.'),
  );
  const argument = (by: keyof typeof ARGUMENTS, ...kinds: Shape['kind'][]): Leaf | undefined =>
    pick(taken, ARGUMENTS[by], kinds);
  const items = route.found?.items;
  const beside = items ? besideList(route, items, api) : [];
  const result = (pattern: RegExp, ...kinds: Shape['kind'][]): string | undefined =>
    pick(beside, pattern, kinds)?.path;
  const header = (pattern: RegExp): string | undefined =>
    route.endpoint.responseHeaders.find(({ key }) => pattern.test(key))?.name;

  const [cursor, page, offset] = [
    argument('cursor', 'string', 'number', 'unknown'),
    argument('page', 'number'),
    argument('offset', 'number'),
  ];
  const item = argument('item', 'string', 'number', 'bigint');
  const [next, nextHeader] = [
    result(NEXT_CURSOR, 'string', 'number', 'unknown'),
    header(/next-?(cursor|token|page-?token)$/),
  ];
  const [hasMore, url] = [
    result(HAS_MORE, 'boolean'),
    isRest ? result(NEXT_URL, 'string') : undefined,
  ];
  const total =
    result(TOTAL, 'number') ??
    (offset || page
      ? beside.find(
          ({ path, kind }) => kind === 'number' && /^(\w+\.)?count$/.test(path) && (!isRest || url),
        )?.path
      : undefined);
  const list = items?.length ? { items: items.join('.') } : {};
  const ends = { ...list, ...(hasMore && { hasMore }) };
  const counted = { ...ends, ...(total && { total }) };
  const isWhole =
    !(cursor ?? page ?? offset ?? item ?? url ?? hasMore) &&
    !taken.some(({ field }) => SIZE.test(caseless(field.key))) &&
    !header(/^link$/);
  const choose = (config: PagingConfig, isUsual: boolean): PagingGuess => ({
    choices: isUsual ? [true, config] : [config],
    isWhole,
  });
  const isPlain = ({ path }: Leaf, names: RegExp): boolean =>
    names.test(path.replace(/^query\./, ''));

  if (items === undefined) return { choices: [], isWhole };
  if (cursor && url && url === next) return choose({ by: 'url', next: url, ...list }, false);
  if (cursor && next)
    return choose(
      { by: 'cursor', argument: cursor.path, next, ...ends },
      next.endsWith('pageInfo.endCursor') && isPlain(cursor, /^after$/),
    );
  if (cursor && nextHeader)
    return choose({ by: 'cursor', argument: cursor.path, nextHeader, ...ends }, false);
  if (page) {
    const isFromZero = startsAtZero(page.field);
    return choose(
      { by: 'page', argument: page.path, ...counted, ...(isFromZero && { firstPage: 0 }) },
      isRest && !isFromZero && !offset && isPlain(page, /^page$/),
    );
  }
  if (url) return choose({ by: 'url', next: url, ...list }, false);
  if (offset)
    return choose(
      { by: 'offset', argument: offset.path, ...counted },
      isPlain(offset, /^(offset|skip)$/),
    );
  if (header(/^link$/)) return choose({ by: 'link', ...list }, false);
  // With both `before` and `after`, only the order of the list would tell which leads on.
  const isTwoWay = item?.field.key === 'after' && taken.some(({ field }) => field.key === 'before');
  if (item && !isTwoWay)
    return choose(
      { by: 'item', argument: item.path, ...ends },
      isPlain(item, /^starting_?after$/i),
    );
  return { choices: [], isWhole };
}

function pick(
  leaves: readonly Leaf[],
  pattern: RegExp,
  kinds: readonly Shape['kind'][],
): Leaf | undefined {
  return leaves.find(
    ({ field, kind }) => pattern.test(caseless(field.key)) && kinds.includes(kind),
  );
}

/** The fields that are no objects, the shallowest first. */
function leavesOf(shape: Shape, path: readonly string[], depth: number, api: ApiIr): Leaf[] {
  const { type } = coreOf(shape, api);
  const fields = type.kind === 'object' ? type.fields : [];
  return [
    ...fields.map((field) => ({
      path: [...path, field.key].join('.'),
      field,
      kind: coreOf(field.shape, api).type.kind,
    })),
    ...fields
      .filter(({ key }) => depth > 0 && !/where|_filter$/i.test(key))
      .flatMap((field) => leavesOf(field.shape, [...path, field.key], depth - 1, api)),
  ];
}

function besideList({ endpoint, nested }: Route, items: readonly string[], api: ApiIr): Leaf[] {
  if (api.protocol === 'openapi') return leavesOf(endpoint.result, [], 2, api);
  const own = items.slice(0, nested === undefined ? 1 : 2);
  const holder =
    nested === undefined ? endpoint.result : fieldAt(endpoint.result, nested, api)?.shape;
  return holder && fieldsOf(holder, api).length > 0 ? leavesOf(holder, own, 1, api) : [];
}
