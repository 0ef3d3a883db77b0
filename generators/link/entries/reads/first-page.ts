import { warningAt } from '../../../diagnostics/diagnostic.js';
import type { Checks } from '../../../ir/openapi.js';
import type { FoundPath } from '../../convert/find-path.js';
import { inside } from '../../linker.js';
import type { EntrySite } from '../entry-site.js';
import { keysOf, shapeOf } from './result-paths.js';

/** Whether a page number's default or its description says that the first page is 0. */
export function startsAtZero(field: object): boolean {
  return (
    ('default' in field && field.default === '0') ||
    /\b(zero|0)[- ](based|indexed)|\(0\.\.N\)/i.test(
      'description' in field ? String(field.description) : '',
    )
  );
}

/** Whether the pages are known to be counted from 0. Counting those from 1 would skip the second. */
export function countsFromZero(
  page: FoundPath,
  { api, operation, linker, at }: EntrySite,
): boolean {
  if (startsAtZero(page.field)) return true;
  const { checks } = shapeOf(page, api) as { readonly checks?: Checks };
  if (checks?.min !== 0 || 'default' in page.field) return false;
  // Spring's `Pageable` starts at its minimum. Elsewhere that may only mean an unsigned type.
  if (keysOf(page).at(-2) === 'pageable') return true;
  const message = `\`${operation.name}\` takes a page 0, but its first page is taken to be 1.`;
  const hint = 'Set `paging.firstPage` to 0 or 1.';
  linker.report(warningAt('link/ambiguous-paging', message, inside(at, 'paging'), hint));
  return false;
}
