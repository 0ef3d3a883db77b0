// Cached results are stored under a digest of what their entry looked like, so the JSON that is
// hashed here is a stored format: a changed name, value or key order empties users' offline caches.
// It is spelt out, and never spread from the IR, so that the IR is free to change. A new property
// belongs here only if it changes how a result is stored, and must then be absent unless it is used.
import { createHash } from 'node:crypto';
import type { ApiIr, Operation } from '../../ir/api.js';
import type { EntryBase } from '../../ir/app.js';
import type { Assignment } from '../../ir/mapping.js';
import type { Paging } from '../../ir/reads.js';
import { assignmentV1 } from './assignments.js';
import { treeV1 } from './trees.js';

/** All that decides how an entry's results are stored. */
export interface StoredResult extends Pick<EntryBase, 'result' | 'parts'> {
  readonly api: ApiIr;
  readonly operation: Operation;
  /** The models in the result, in the order in which they were found. */
  readonly models: readonly {
    readonly table?: { readonly name: string };
    readonly key: readonly string[];
    readonly assignments?: readonly Assignment[];
  }[];
  readonly paging: Paging | undefined;
  /** For a sync, whose mark is stored with the result: where that comes from and goes to. */
  readonly mark?: readonly [from: string, argument: string] | undefined;
}

/** An entry's `version`. */
export function resultFormatV1(stored: StoredResult): string {
  const { api, operation, result, parts, models, paging, mark } = stored;
  const { protocol } = api;
  const format = [
    api.name,
    operation.name,
    operation.fingerprint,
    treeV1(result, protocol),
    parts.map(({ name, tree }) => ({ name, tree: treeV1(tree, protocol) })),
    models.map(({ table, key, assignments }) => [
      table?.name,
      key,
      assignments?.map((assignment) => assignmentV1(assignment, protocol)),
    ]),
    paging && pagingV1(paging),
    ...(mark ?? []),
  ];
  // The format omits these two keys even where they are the user's, as in a constant or a parameter.
  const text = JSON.stringify(format, (key, value: unknown) =>
    key === 'at' || key === 'description' ? undefined : value,
  );
  return createHash('sha256').update(text).digest('hex').slice(0, 12);
}

function pagingV1(paging: Paging): object {
  return {
    by: paging.by,
    argument: paging.argument,
    items: paging.items,
    alongside: paging.alongside,
    next: paging.next,
    hasMore: paging.hasMore,
    total: paging.total,
    firstPage: paging.firstPage,
    parameters: paging.parameters,
    headers: paging.headers && [paging.headers.next, paging.headers.total, paging.headers.link],
    lastItem: paging.lastItem?.from,
  };
}
