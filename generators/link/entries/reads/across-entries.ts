import type { Entry, ReadEntry, Repository, WriteEntry } from '../../../ir/app.js';
import type { JoinedRows, Joins } from '../../../ir/reads.js';
import { inside, keyOf } from '../../linker.js';
import type { EntrySite } from '../entry-site.js';
import { namedRead, type Sites } from '../named-read.js';
import { isIdName, isScope, leavesOf } from './arguments.js';
import { linkJoined, type LinkedRead } from './joins.js';
import { linkLookup } from './lookup.js';
import { Outliner, storedKeys } from './outline.js';
import { ResultTree } from './result-tree.js';

/** Adds what depends on other entries: on how they store rows, and on which of them create any. */
export function linkAcrossEntries(repositories: readonly Repository[], sites: Sites): Repository[] {
  const reads = new Map<string, LinkedRead>();
  const writes = new Map<Entry, { repository: string; entry: WriteEntry; site: EntrySite }>();
  for (const { name: repository, entries } of repositories) {
    for (const entry of entries) {
      const site = sites.get(`${repository}.${entry.name}`) as EntrySite;
      if (entry.kind === 'write') writes.set(entry, { repository, entry, site });
      else
        reads.set(`${repository}.${entry.name}`, {
          entry,
          site,
          tree: new ResultTree(entry, site),
        });
    }
  }
  const linked = new Map<Entry, Entry>();
  const joined = new Map<Entry, JoinedRows>();
  for (const { repository, entry, site } of writes.values()) {
    const joins = linkJoins(repository, entry, site, sites, reads, joined);
    if (joins) linked.set(entry, { ...entry, joins });
  }
  const stored = storedKeys([...reads.values()].map(({ tree }) => tree));
  const hasUnsentRows = [...writes.values()].some(({ site }) => site.options.optimistic);
  for (const { entry, site, tree } of reads.values()) {
    const outliner = new Outliner(tree, stored);
    const lookup = linkLookup(site, tree, outliner);
    const isOfParent = leavesOf(site).some(
      (leaf) =>
        isScope(leaf, site) || isIdName(leaf.name) || (leaf.isRequired && leaf.name === 'number'),
    );
    const empty =
      hasUnsentRows && isOfParent && !entry.query ? outliner.emptyValue(tree.root) : undefined;
    const own = joined.get(entry);
    const read: ReadEntry = { ...entry, ...(lookup && { lookup }), ...(own && { joined: own }) };
    linked.set(entry, empty === undefined ? read : { ...read, empty });
  }
  return repositories.map((repository) => ({
    ...repository,
    entries: repository.entries.map((entry) => linked.get(entry) ?? entry),
  }));
}

/** Links a create's `joins`, and notes in `joined` how each read is to show its row. */
function linkJoins(
  repository: string,
  entry: WriteEntry,
  site: EntrySite,
  sites: Sites,
  reads: ReadonlyMap<string, LinkedRead>,
  joined: Map<Entry, JoinedRows>,
): Joins | undefined {
  const { options, linker, models } = site;
  if (options.joins === undefined) return undefined;
  const whole = inside(site.at, 'joins');
  const made = entry.offline
    ? [entry.optimistic ?? []]
        .flat()
        .flatMap(({ model, creates }) => (creates && models.all.get(model)) || [])
    : new ResultTree(entry, site).rows().map(({ model }) => model);
  if (made.length === 0) {
    const message = '`joins` is for a write that creates a row.';
    const hint = entry.offline
      ? 'Add an `optimistic` that has no `key`.'
      : 'Select the row in its result.';
    return linker.failed
      ? undefined
      : linker.error('link/invalid-option', message, keyOf(whole), hint);
  }
  let table: string | undefined;
  const operations = options.joins.flatMap((join, index) => {
    const at = options.joins?.length === 1 ? whole : inside(whole, index);
    const read = reads.get(namedRead(join.read, repository, sites, at, linker, 'join')?.name ?? '');
    // A read through SQL shows the row as it is.
    const rows = read && !read.entry.query && linkJoined(read, made, join, at);
    if (!read || !rows) return [];
    const before = joined.get(read.entry);
    if (
      (table ??= rows.table) !== rows.table ||
      (before && JSON.stringify(before) !== JSON.stringify(rows))
    ) {
      const message = `\`${join.read}\` cannot be joined in this way: a write joins the lists of one table, and a list is joined in one way.`;
      return linker.error('link/invalid-option', message, at) ?? [];
    }
    joined.set(read.entry, rows);
    return `${read.entry.api}.${read.entry.operation}`;
  });
  return table === undefined ? undefined : { table, operations: [...new Set(operations)] };
}
