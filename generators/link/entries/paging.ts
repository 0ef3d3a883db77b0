import type { Shape } from '../../ir/api.js';
import type { Paging } from '../../ir/app.js';
import { coreOf } from '../../ir/shapes.js';
import type { EntrySite } from './entry-site.js';
import { findArgument, findPath, type FoundPath } from '../convert/find-path.js';
import { describe, listed, type LinkType } from '../convert/link-type.js';
import { inside } from '../linker.js';
import { Mismatch } from '../convert/mismatch.js';

/** The names to look for when the config gives no path. */
const ARGUMENTS = {
  offset: ['offset', 'skip', 'start'],
  page: ['page', 'pageNumber'],
  cursor: ['after', 'cursor', 'pageToken'],
  url: [],
};
const NEXT = {
  offset: ['nextOffset'],
  page: ['nextPage', 'next'],
  cursor: ['endCursor', 'nextCursor', 'nextPageToken'],
  url: ['next', 'nextUrl', 'nextPageUrl'],
};
const HAS_MORE = ['hasNextPage', 'hasMore', 'hasNext'];
const TOTAL = ['totalCount', 'total'];
const PAGE_INFO = ['', 'pageInfo.', 'info.', 'meta.', 'pagination.', 'paging.', 'links.'];

type Kinds = readonly Shape['kind'][];

/**
 * Where an entry's arguments take a position, and where its result has the items and the next one.
 */
export function linkPaging(site: EntrySite): Paging | undefined {
  const {
    options: { paging: options },
    operation,
    api,
    linker,
  } = site;
  if (options === undefined) return undefined;
  const { by } = options;
  const at = inside(site.at, 'paging');
  const positionKinds: Kinds = {
    offset: ['number'],
    page: ['number'],
    cursor: ['string', 'number', 'unknown'],
    url: ['string'],
  }[by] as Kinds;
  const inResult = (path: string): FoundPath | Mismatch =>
    findPath(operation.result, path, api, 'key');
  const inArguments = (path: string): FoundPath | Mismatch =>
    findArgument(operation.arguments, path, api);
  const typeOf = (found: FoundPath): LinkType => coreOf(found.field.shape, api).type;

  function locate(
    key: 'argument' | 'items' | 'next' | 'hasMore' | 'total',
    kinds: Kinds,
    usual: readonly string[],
  ): string[] | undefined {
    const find = key === 'argument' ? inArguments : inResult;
    const fits = (found: FoundPath | Mismatch): found is FoundPath =>
      !(found instanceof Mismatch) && kinds.some((kind) => kind === typeOf(found).kind);
    const given = options?.[key];
    const found = given === undefined ? usual.map(find).find(fits) : find(given);
    if (found === undefined) return undefined;
    if (fits(found)) return found.steps.map((step) => step.key);
    const mismatch =
      found instanceof Mismatch
        ? found
        : new Mismatch(
            'link/type-mismatch',
            `it is ${describe(typeOf(found))}, not a ${kinds[0]}`,
          ).at((found as FoundPath).field);
    return linker.mismatch(
      mismatch,
      `\`${operation.name}\` cannot page with \`${given}\``,
      inside(at, key),
    );
  }
  const lacks = (
    key: 'argument' | 'items' | 'next',
    what: string,
    hint = `Name it in \`paging.${key}\`.`,
  ): undefined =>
    options[key] === undefined
      ? linker.error(
          'link/invalid-paging',
          `It is not clear ${what} of \`${operation.name}\`.`,
          at,
          hint,
          [{ message: 'The operation.', at: operation.at }],
        )
      : undefined;

  const lists = listsIn(operation.result, [], site);
  const edges = lists.find((path) => path.at(-1) === 'edges');
  const sole = lists.length === 1 ? lists[0] : edges;
  const items = options.items === undefined ? sole : locate('items', ['list'], []);
  if (items === undefined) {
    const choices =
      lists.length > 1
        ? `Name one of ${listed(lists.map((path) => path.join('.')))} in \`paging.items\`.`
        : undefined;
    return lacks('items', 'which list holds the items', choices);
  }
  const beside = items
    .slice(0, -1)
    .map((key) => `${key}.`)
    .join('');
  const near = (names: readonly string[]): string[] =>
    PAGE_INFO.flatMap((holder) => names.map((name) => beside + holder + name));
  const alongside = lists.find(
    (path) => path.join('.') === `${beside}${items.at(-1) === 'edges' ? 'nodes' : 'edges'}`,
  );
  const argument = by === 'url' ? undefined : locate('argument', positionKinds, ARGUMENTS[by]);
  const next = locate('next', positionKinds, near(NEXT[by]));
  const hasMore = locate('hasMore', ['boolean'], near(HAS_MORE));
  const total = locate(
    'total',
    ['number'],
    by === 'offset' || (by === 'page' && !next) ? near(TOTAL) : [],
  );
  if (by !== 'url' && argument === undefined)
    return lacks('argument', 'which argument takes the position');
  if ((by === 'cursor' || by === 'url') && next === undefined)
    return lacks('next', `where the next ${by} is in the result`);
  if (by === 'url' && api.protocol !== 'openapi') {
    return linker.error(
      'link/invalid-paging',
      'Only an OpenAPI operation can follow a URL.',
      inside(at, 'by'),
    );
  }
  return {
    by,
    ...(argument && { argument }),
    items,
    ...(alongside && { alongside }),
    ...(next && { next }),
    ...(hasMore && { hasMore }),
    ...(total && { total }),
    ...(options.firstPage !== undefined && { firstPage: options.firstPage }),
    ...(by === 'url' && { parameters: queryParameters(site) }),
  };
}

/** The paths of the outermost lists. */
function listsIn(shape: Shape, path: readonly string[], site: EntrySite): string[][] {
  const { type } = coreOf(shape, site.api);
  if (type.kind === 'list') return [[...path]];
  if (type.kind !== 'object' || path.length > 4) return [];
  return type.fields.flatMap((field) => listsIn(field.shape, [...path, field.key], site));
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
