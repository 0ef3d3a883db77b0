import type { PagingOptions } from '../../../config/entry-config.js';
import { warningAt } from '../../../diagnostics/diagnostic.js';
import type { Shape } from '../../../ir/api.js';
import type { Path } from '../../../ir/reads.js';
import type { ConfigPlace } from '../../../ir/source.js';
import { findArgument, type FoundPath } from '../../convert/find-path.js';
import { describe, listed } from '../../convert/link-type.js';
import { Mismatch } from '../../convert/mismatch.js';
import { inside } from '../../linker.js';
import type { EntrySite } from '../entry-site.js';
import { findInResult, keysOf, shapeOf } from './result-paths.js';

export type Style = PagingOptions['by'];
export type Part = 'argument' | 'items' | 'next' | 'hasMore' | 'total';
type Kinds = readonly Shape['kind'][];

/** The names to look for when the config gives no path. Released configs rely on their order. */
const ARGUMENTS: Record<Style, readonly string[]> = {
  offset: ['offset', 'skip', 'start'],
  page: ['page', 'pageNumber'],
  cursor: ['after', 'cursor', 'pageToken', 'nextToken', 'continuationToken', 'startCursor'],
  item: ['startingAfter', 'afterId', 'sinceId', 'beforeId', 'maxId'],
  url: [],
  link: [],
};
const NEXT: Record<Style, readonly string[]> = {
  offset: ['nextOffset'],
  page: ['nextPage', 'next'],
  cursor: ['endCursor', 'nextCursor', 'nextPageToken', 'nextToken', 'continuationToken'],
  url: ['next', 'nextUrl', 'nextPageUrl'],
  item: [],
  link: [],
};
/** Names that came after the first three are used only where none of those fits. */
const RELEASED_NAMES = 3;
const HAS_MORE = ['hasNextPage', 'hasMore', 'hasNext'];
const TOTAL = ['totalCount', 'total'];
const PAGE_INFO = ['', 'pageInfo.', 'info.', 'meta.', 'pagination.', 'paging.', 'links.'];
const POSITIONS: Record<Style, Kinds> = {
  offset: ['number'],
  page: ['number'],
  cursor: ['string', 'number', 'unknown'],
  item: ['string', 'number', 'bigint', 'date', 'unknown'],
  url: ['string'],
  link: [],
};

/** Finds the arguments, fields and headers that an operation pages with. */
export class PagingFinder {
  readonly at: ConfigPlace;
  readonly #site: EntrySite;
  readonly #given: Partial<PagingOptions>;

  constructor(site: EntrySite, given: Partial<PagingOptions>) {
    this.at = inside(site.at, 'paging');
    this.#site = site;
    this.#given = given;
  }

  /** Everything with a usual name and the right type. Fields are looked for beside `items`. */
  candidates(part: Part, by: Style, items: Path): FoundPath[] {
    const { sync } = this.#site.options;
    const names = {
      argument: ARGUMENTS[by],
      next: NEXT[by],
      hasMore: HAS_MORE,
      total: TOTAL,
      items: [],
    }[part];
    const beside = items
      .slice(0, -1)
      .map((key) => `${key}.`)
      .join('');
    const fitting = (own: readonly string[]): FoundPath[] =>
      (part === 'argument'
        ? own
        : PAGE_INFO.flatMap((holder) => own.map((name) => beside + holder + name))
      )
        .map((path) => this.#find(part, path))
        .filter((found) => this.#fits(found, part, by))
        .filter(({ field }) => part !== 'argument' || field.name !== sync?.argument);
    const first = by === 'item' ? [] : fitting(names.slice(0, RELEASED_NAMES));
    return first.length > 0 ? first : fitting(names);
  }

  /** What the config names, or else the one candidate. */
  locate(part: Part, by: Style, items: Path): FoundPath | undefined {
    const { operation, linker, api } = this.#site;
    const given = this.#given[part];
    if (given === undefined) return this.#choose(part, by, this.candidates(part, by, items));
    const found = this.#find(part, given);
    if (this.#fits(found, part, by)) return found;
    const other = found as FoundPath | Mismatch;
    const reason = (own: FoundPath): string =>
      `it is ${describe(shapeOf(own, api))}, not a ${kindsOf(part, by)[0]}`;
    const mismatch =
      other instanceof Mismatch
        ? other
        : new Mismatch('link/type-mismatch', reason(other)).at(other.field);
    const lead = `\`${operation.name}\` cannot page with \`${given}\``;
    return linker.mismatch(mismatch, lead, inside(this.at, part));
  }

  /** Beside a next URL a total only shows deletions. Django REST framework calls it `count`. */
  totalBesideUrl(items: Path): FoundPath | undefined {
    const [count, previous] = ['count', 'previous'].map((name) => this.#find('total', name));
    const isDjango = count && this.#fits(count, 'total', 'url') && !(previous instanceof Mismatch);
    return isDjango ? count : this.candidates('total', 'url', items)[0];
  }

  /** The one response header that the description declares with such a name. */
  header(pattern: RegExp): string | undefined {
    const { api, operation } = this.#site;
    const endpoint = api.endpoints.find(({ route }) => route === operation.endpoint);
    const found = endpoint?.responseHeaders.filter(({ key }) => pattern.test(key)) ?? [];
    return found.length === 1 ? found[0]?.key : undefined;
  }

  /** Reports a part that could not be found, unless the config names it and that is reported. */
  lacks(part: Part, what: string, hint = `Name it in \`paging.${part}\`.`): undefined {
    return this.#given[part] === undefined ? this.unclear(what, hint) : undefined;
  }

  unclear(what: string, hint: string): undefined {
    const { operation, linker } = this.#site;
    const message = `It is not clear ${what} of \`${operation.name}\`.`;
    const related = [{ message: 'The operation.', at: operation.at }];
    return linker.error('link/invalid-paging', message, this.at, hint, related);
  }

  #choose(part: Part, by: Style, found: readonly FoundPath[]): FoundPath | undefined {
    const { operation, linker } = this.#site;
    const paths = found.map((own) => keysOf(own).join('.'));
    if (paths.length < 2) return found[0];
    const hint = `Name one of ${listed(paths)} in \`paging.${part}\`.`;
    if (this.#given.by === undefined || by === 'item') {
      this.unclear(`which is the paging's \`${part}\``, hint);
    } else {
      const message = `\`${operation.name}\` pages with \`${paths[0]}\`, only because that name is tried first.`;
      linker.report(warningAt('link/ambiguous-paging', message, this.at, hint));
    }
    return found[0];
  }

  #find(part: Part, path: string): FoundPath | Mismatch {
    const { operation, api } = this.#site;
    return part === 'argument'
      ? findArgument(operation.arguments, path, api)
      : findInResult(operation.result, path, api);
  }

  #fits(found: FoundPath | Mismatch, part: Part, by: Style): found is FoundPath {
    return (
      !(found instanceof Mismatch) &&
      kindsOf(part, by).includes(shapeOf(found, this.#site.api).kind)
    );
  }
}

function kindsOf(part: Part, by: Style): Kinds {
  if (part === 'argument' || part === 'next') return POSITIONS[by];
  return [({ items: 'list', hasMore: 'boolean', total: 'number' } as const)[part]];
}
