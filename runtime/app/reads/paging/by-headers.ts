import type { PageSignals, PagingSpec } from '../read-spec.js';

export interface PagingHeaders {
  /** The header that has the next position. */
  readonly next?: string;
  /** The header that has the count of all items. */
  readonly total?: string;
  /** `Link` has the next URL. Beside a page number or an offset, it only says whether one follows. */
  readonly link?: boolean;
  /** The next position is a number. */
  readonly isNumber?: boolean;
}

/** For generated code: paging that reads response headers. */
export function pagingByHeaders(paging: PagingSpec, names: PagingHeaders): PagingSpec {
  const signals = (_: unknown, headers: Headers): PageSignals => {
    const links = linksIn((names.link && headers.get('link')) || '');
    if (names.link && paging.by === 'url') return { next: links.get('next') ?? null };
    const next = (names.next && headers.get(names.next)) || null;
    const total = (names.total && headers.get(names.total)) ?? '';
    // A `Link` that only names a stylesheet or a policy says nothing about pages.
    const isPaged = ['next', 'prev', 'first', 'last'].some((relation) => links.has(relation));
    return {
      ...(names.next && { next: next && names.isNumber ? Number(next) : next }),
      ...(/^\d+$/.test(total) && { total: Number(total) }),
      ...(isPaged && { hasMore: links.has('next') }),
    };
  };
  return { ...paging, signals };
}

/** The URLs of a `Link` header by relation, as RFC 8288 has them. A URL may hold commas. */
function linksIn(header: string): Map<string, string> {
  const links = new Map<string, string>();
  for (const [, url = '', rest = ''] of header.matchAll(/<([^>]*)>((?:"[^"]*"|[^<"])*)/g)) {
    const parameters = [...rest.matchAll(/;\s*([\w*-]+)\s*=\s*(?:"([^"]*)"|([^\s;,]*))/g)];
    const [, , quoted, bare] = parameters.find(([, name]) => name?.toLowerCase() === 'rel') ?? [];
    for (const relation of (quoted ?? bare ?? '').toLowerCase().split(/\s+/))
      if (!links.has(relation)) links.set(relation, url);
  }
  return links;
}
