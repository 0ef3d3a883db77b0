import { didYouMean } from '../../../diagnostics/did-you-mean.js';
import type { Live } from '../../../ir/app.js';
import type { Path } from '../../../ir/reads.js';
import { findArgument, matching } from '../../convert/find-path.js';
import { describe } from '../../convert/link-type.js';
import { Mismatch } from '../../convert/mismatch.js';
import { inside, keyOf } from '../../linker.js';
import { linkBase } from '../entry-base.js';
import type { EntrySite } from '../entry-site.js';
import { leavesOf } from './arguments.js';
import { keysOf, shapeOf } from './result-paths.js';

/** The stream that keeps a read's rows current, and where its arguments come from. */
export function linkLive(name: string, read: EntrySite): Live | undefined {
  const { options, linker } = read;
  if (options.live === undefined) return undefined;
  const at = inside(read.at, 'live');
  const remote = linker.operation(options.live.remote, inside(at, 'remote'));
  if (remote === undefined) return undefined;
  const { api, operation } = remote;
  if (operation.kind !== 'stream') {
    const message = `\`${operation.name}\` is not a subscription, or a route that only sends events.`;
    return linker.error('link/invalid-option', message, inside(at, 'remote'));
  }
  // An event often has only what changed.
  const own = {
    remote: options.live.remote,
    parent: options.parent,
    partial: true,
    models: options.models,
  };
  const site: EntrySite = { ...read, ...remote, at, options: own };
  const { base, found } = linkBase(`${name} live`, site);
  const { refreshes = false } = options.live;
  if (!refreshes && ![...found.used].some(({ table }) => table) && !linker.failed) {
    const message = `\`${operation.name}\` gives no stored model, so its items would change nothing.`;
    return linker.error('link/invalid-option', message, inside(at, 'remote'));
  }
  const takes = findArguments(site, read, options.live.arguments);
  return {
    stream: { kind: 'read', ...base },
    takes,
    hasEventIds: api.protocol === 'openapi',
    refreshes,
  };
}

function findArguments(
  stream: EntrySite,
  read: EntrySite,
  given: Readonly<Record<string, string>>,
): (readonly [Path, Path])[] {
  const { linker, operation } = stream;
  const at = inside(stream.at, 'arguments');
  const leaves = leavesOf(stream);
  const names = leaves.flatMap(({ name, dotted }) => [name, dotted]);
  for (const key of Object.keys(given).filter((own) => !names.includes(own))) {
    const message = `\`${operation.name}\` has no argument \`${key}\`.`;
    linker.error('link/unknown-field', message, keyOf(inside(at, key)), didYouMean(key, names));
  }
  return leaves.flatMap((leaf) => {
    const key = [leaf.dotted, leaf.name].find((own) => Object.hasOwn(given, own));
    const [namesake, other] = matching(leavesOf(read), leaf.name, ({ name }) => name);
    const path = key === undefined ? (other ? undefined : namesake?.dotted) : given[key];
    const place = key === undefined ? stream.at : inside(at, key);
    const lead = `The arguments of \`${read.operation.name}\` cannot feed \`${leaf.dotted}\` of \`${operation.name}\``;
    if (path === undefined) {
      const hint = `Name one in \`live: { remote, arguments: { ${leaf.name}: '…' } }\`.`;
      return (leaf.isRequired && linker.error('link/no-source', `${lead}.`, place, hint)) || [];
    }
    const found = findArgument(read.operation.arguments, path, read.api);
    if (found instanceof Mismatch) return linker.mismatch(found, lead, place) ?? [];
    const type = shapeOf(found, read.api);
    if (type.kind === leaf.type.kind) return [[leaf.path, keysOf(found)] as const];
    if (key === undefined && !leaf.isRequired) return [];
    const message = `${lead}: it is ${describe(type)}, not ${describe(leaf.type)}.`;
    return linker.error('link/type-mismatch', message, place) ?? [];
  });
}
