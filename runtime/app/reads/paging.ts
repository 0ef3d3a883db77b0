import type { Page } from '../cache/results.js';
import type { NamedCells } from '../rows/cells.js';
import type { PagingSpec } from '../cache/read-spec.js';
import { serialize } from '../storage/tagged-json.js';

type Path = readonly string[];

function valueAt(root: unknown, path: Path | undefined): unknown {
  return path?.reduce<unknown>(
    (value, key) => (value as NamedCells | null | undefined)?.[key],
    root,
  );
}

function withValue(root: unknown, [key, ...rest]: Path, value: unknown): unknown {
  return key === undefined
    ? value
    : { ...(root as NamedCells), [key]: withValue(valueAt(root, [key]), rest, value) };
}

/** The call for the page at a position. Of a URL only the query counts, so no credential leaves the API. */
export function pageCall(
  paging: PagingSpec,
  args: unknown,
  position: unknown,
): { args: unknown; search?: string } {
  if (paging.argument) return { args: withValue(args, paging.argument, position) };
  const search = /\?([^#]*)/.exec(String(position))?.[1] ?? '';
  const declared = new Map(Object.entries(paging.parameters ?? {}));
  let withQuery = args;
  for (const [name, text] of new URLSearchParams(search)) {
    const kind = declared.get(name);
    if (kind)
      withQuery = withValue(withQuery, ['query', name], kind === 'number' ? Number(text) : text);
  }
  return { args: withQuery, search };
}

/** Where a page leaves off. */
export type Progress = Pick<Page, 'next' | 'count'>;

/** The position after a page, from what the server said, or else from the count of items. */
export function advance(
  paging: PagingSpec,
  args: unknown,
  before: Progress | undefined,
  response: unknown,
): Progress {
  const current = before?.next ?? valueAt(args, paging.argument);
  const own = (valueAt(response, paging.items) as unknown[] | null | undefined)?.length ?? 0;
  const count = (before?.count ?? 0) + own;
  if (valueAt(response, paging.hasMore) === false) return { count };
  if (paging.next) {
    const next = valueAt(response, paging.next);
    return next == null || next === '' || next === current ? { count } : { count, next };
  }
  const next =
    paging.by === 'page'
      ? Number(current ?? paging.firstPage ?? 1) + 1
      : Number(current ?? 0) + own;
  const total = Number(valueAt(response, paging.total) ?? Infinity);
  return own === 0 || (paging.by === 'page' ? count : next) >= total ? { count } : { count, next };
}

/** The last page with the items of all pages in it, each where it first came. */
export function joinPages(
  paging: PagingSpec,
  pages: readonly unknown[],
  origins: ReadonlyMap<unknown, string>,
): unknown {
  const identity = (item: unknown): string => {
    const subject = valueAt(item, ['node']) ?? item;
    return (
      origins.get(subject) ??
      serialize([valueAt(subject, ['__typename']), valueAt(subject, ['id']) ?? subject])
    );
  };
  const filled = pages.filter((page) => valueAt(page, paging.items) != null);
  let joined = filled.at(-1) ?? pages[0];
  for (const path of filled.length < 2
    ? []
    : [paging.items, ...(paging.alongside ? [paging.alongside] : [])]) {
    const seen = new Set<string>();
    const items = filled.flatMap((page) => {
      const own = ((valueAt(page, path) ?? []) as unknown[]).map(
        (item) => [identity(item), item] as const,
      );
      const fresh = own.filter(([id]) => !seen.has(id));
      for (const [id] of own) seen.add(id);
      return fresh.map(([, item]) => item);
    });
    joined = withValue(joined, path, items);
  }
  return joined;
}
