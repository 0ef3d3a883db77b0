import { didYouMean } from '../../diagnostics/did-you-mean.js';
import type { ConfigPlace } from '../../ir/source.js';
import type { Linker } from '../linker.js';
import { entryKind, type EntrySite } from './entry-site.js';

/** By `repository.entry`. An invalid entry keeps its name, so that it is not reported again. */
export type Sites = ReadonlyMap<string, EntrySite | undefined>;

/** The read that a write names as `list`, or as `issues.list`, in order to `verb` its results. */
export function namedRead(
  name: string,
  repository: string,
  sites: Sites,
  at: ConfigPlace,
  linker: Linker,
  verb: string,
): { name: string; site: EntrySite } | undefined {
  const whole = name.includes('.') ? name : `${repository}.${name}`;
  const site = sites.get(whole);
  if (!sites.has(whole)) {
    const names = [...sites.keys()].flatMap((key) =>
      key.startsWith(`${repository}.`) ? [key.slice(repository.length + 1), key] : key,
    );
    const message = `There is no entry \`${whole}\`.`;
    return linker.error('link/unknown-entry', message, at, didYouMean(name, names));
  }
  if (site === undefined || entryKind(site) === 'read') return site && { name: whole, site };
  const message = `\`${whole}\` is a write, so it has no results to ${verb}.`;
  return linker.error('link/invalid-option', message, at);
}
