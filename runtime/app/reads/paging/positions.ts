import { ApiError } from '../../../transport/api-error.js';
import { sameValue } from '../../../values/same-value.js';
import { valueAt, withValue, type KeyPath } from '../../../values/paths.js';
import type { Page } from '../../cache/results.js';
import { listAt } from '../paths.js';
import type { PagingSpec } from '../read-spec.js';

/** Where a page leaves off. */
export type Progress = Pick<Page, 'next' | 'count' | 'total' | 'size' | 'isRepeat'>;

/** The call for the page at a position. Of a URL only the query counts, so no credential leaves the API. */
export function pageCall(
  paging: PagingSpec,
  args: unknown,
  position: unknown,
): { args: unknown; search?: string } {
  if (paging.argument) return { args: withValue(args, paging.argument, position) };
  const search = searchOf(position);
  const isNews = ([name, text]: [string, string]): boolean =>
    String(valueAt(args, ['query', name])) !== text;
  // Going back may lead to the very page that the caller asked for.
  if (!COUNTED_PARAMETER.test(search) && ![...new URLSearchParams(search)].some(isNews))
    throw cannotPage(paging, "only the next URL's query is followed, and it has no position");
  const declared = new Map(Object.entries(paging.parameters ?? {}));
  let withQuery = args;
  for (const [name, text] of new URLSearchParams(search)) {
    const kind = declared.get(name);
    if (kind)
      withQuery = withValue(withQuery, ['query', name], kind === 'number' ? Number(text) : text);
  }
  return { args: withQuery, search };
}

function cannotPage({ items }: PagingSpec, cause: string): ApiError {
  const message = `The next page cannot be reached: ${cause}. Check the read's \`paging\`.`;
  return new ApiError('decode', message, { path: [...items] });
}

function searchOf(url: unknown): string {
  return /\?([^#]*)/.exec(String(url))?.[1] ?? '';
}

/** The position after a page, from what the server said, or else from the count of items. */
export function advance(
  paging: PagingSpec,
  args: unknown,
  before: Progress | undefined,
  response: unknown,
  headers: Headers,
): Progress {
  const current = before?.next ?? valueAt(args, paging.argument);
  const own = listAt(response, paging.items).length;
  const count = (before?.count ?? 0) + own;
  const signals = paging.signals?.(response, headers) ?? {};
  const total = Number(signals.total ?? valueAt(response, paging.total) ?? Infinity);
  const here =
    total < Infinity
      ? { count, total, size: own }
      : signals.mayTie
        ? { count, size: own }
        : { count };
  if ((signals.hasMore ?? valueAt(response, paging.hasMore)) === false) return here;
  if (paging.next || 'next' in signals) {
    const next = signals.next ?? valueAt(response, paging.next);
    const isStuck = sameValue(next, current);
    if (isStuck && signals.mayTie && own > 1 && own >= (before?.size || Infinity))
      throw cannotPage(paging, 'a whole page of items has the position that it was asked from');
    const isLast = next == null || next === '' || isStuck;
    return isLast ? here : { ...here, next };
  }
  const next =
    paging.by === 'page'
      ? Number(current ?? paging.firstPage ?? 1) + 1
      : Number(current ?? 0) + own;
  return own === 0 || (paging.by === 'page' ? count : next) >= total ? here : { ...here, next };
}

/** Whether the caller's own arguments leave out no items at the start. */
export function startsAtTop(paging: PagingSpec | undefined, args: unknown): boolean {
  const position = valueAt(args, paging?.argument);
  const top = { offset: 0, page: paging?.firstPage ?? 1, cursor: '', url: '' };
  return !paging || position == null || position === top[paging.by];
}

const COUNTED_PARAMETER = /(^|&)(page|page_?number|offset|skip|start)=(\d+)(?=&|$)/i;

/**
 * A position at least `items` earlier, and how many items earlier it is. A cursor gives nothing: it
 * marks an item, so deletions before it do not move it. It is never before the caller's own start.
 */
export function stepBack(
  paging: PagingSpec,
  args: unknown,
  position: unknown,
  items: number,
  pageSize: number,
): { position: unknown; items: number } | undefined {
  const earlier = (
    from: number,
    isPage: boolean,
    argument: KeyPath | undefined,
  ): { position: number; items: number } => {
    const [unit, top] = isPage ? [pageSize, paging.firstPage ?? 1] : [1, 0];
    const least = Number(valueAt(args, argument) ?? top);
    const steps = Math.max(0, Math.min(Math.ceil(items / unit), from - least));
    return { position: from - steps, items: steps * unit };
  };
  if (paging.by === 'cursor') return undefined;
  if (paging.by !== 'url') return earlier(Number(position), paging.by === 'page', paging.argument);
  const search = searchOf(position);
  const [, , name = '', from] = COUNTED_PARAMETER.exec(search) ?? [];
  if (from === undefined) return undefined;
  const back = earlier(Number(from), /^page/i.test(name), ['query', name]);
  return { ...back, position: `?${search.replace(COUNTED_PARAMETER, `$1$2=${back.position}`)}` };
}
