import type { EntryOptions } from '../../config/entry-config.js';
import { writeKeys } from '../../config/write-config.js';
import { warningAt } from '../../diagnostics/diagnostic.js';
import { didYouMean } from '../../diagnostics/did-you-mean.js';
import type { Entry } from '../../ir/app.js';
import { inside, keyOf } from '../linker.js';
import { linkBase } from './entry-base.js';
import { entryKind, type EntrySite } from './entry-site.js';
import { linkRead } from './reads/index.js';
import { workedOut } from './writes/work-out.js';
import { linkWrite } from './writes/index.js';

const OPTIONS: Readonly<Record<Entry['kind'], readonly (keyof EntryOptions)[]>> = {
  read: ['policy', 'maxAge', 'paging', 'key', 'query', 'prunes', 'sync', 'live'],
  write: ['joins', ...(Object.keys(writeKeys) as (keyof typeof writeKeys)[])],
};

/** `invalidates` holds the operations of the reads that the entry names. */
export function linkEntry(
  name: string,
  written: EntrySite,
  invalidates: readonly string[],
): Entry | undefined {
  const site = entryKind(written) === 'write' ? workedOut(written) : written;
  const { api, operation, at, linker } = site;
  if (operation.kind === 'stream') {
    const message = `\`${operation.name}\` is a stream, which a repository cannot cache.`;
    return linker.error(
      'link/invalid-option',
      message,
      inside(at, 'remote'),
      `Name it in a read's \`live\`, or call it on \`app.apis.${api.name}\`.`,
    );
  }
  checkOptions(site);
  if (entryKind(site) === 'read') return linkRead(name, site);
  const { base, found } = linkBase(name, site);
  return { kind: 'write', ...base, ...linkWrite(site, base, found.used), invalidates };
}

function checkOptions(site: EntrySite): void {
  const { options, operation, at, models, linker } = site;
  const kind = entryKind(site);
  const other = kind === 'read' ? 'write' : 'read';
  for (const key of OPTIONS[other].filter((candidate) => options[candidate] !== undefined)) {
    const message = `\`${key}\` is for a ${other}, and \`${operation.name}\` is a ${kind}.`;
    linker.error(
      'link/invalid-option',
      message,
      keyOf(inside(at, key)),
      `If it does ${other}, add \`kind: '${other}'\`.`,
    );
  }
  if (kind === 'read' && options.maxAge !== undefined && options.policy === undefined) {
    const message = 'The default policy asks the server every time, however fresh the result is.';
    linker.report(
      warningAt(
        'link/unused-max-age',
        message,
        inside(at, 'maxAge'),
        "Add `policy: 'cache-first'`, or name the default to keep it.",
      ),
    );
  }
  options.models?.forEach((name, index) => models.named(name, inside(at, 'models', index)));
  if (Array.isArray(options.partial))
    options.partial.forEach((name, index) => models.named(name, inside(at, 'partial', index)));
  if (Object.keys(options.parent).length === 0) return;
  const columns = [...models.all.values()].flatMap(({ rules }) =>
    rules.flatMap(({ options: { parent }, target }) => (parent ? [target.key, target.name] : [])),
  );
  for (const column of Object.keys(options.parent).filter((key) => !columns.includes(key))) {
    const message = `No model takes \`${column}\` from a parent.`;
    linker.error(
      'link/unknown-column',
      message,
      keyOf(inside(at, 'parent', column)),
      didYouMean(column, columns),
    );
  }
}
