import type { AppOptions } from '../../config/app-config.js';
import type { Repository } from '../../ir/app.js';
import { caseless, isIdentifier, isPropertyName, pascalCase } from '../../ir/names.js';
import type { ConfigPlace } from '../../ir/source.js';
import type { EntrySite } from './entry-site.js';
import { linkEntry } from './entry.js';
import { namedRead, type Sites } from './named-read.js';
import { linkAcrossEntries } from './reads/across-entries.js';
import { inside, keyOf, type Linker } from '../linker.js';
import type { Models } from '../models/models.js';

/** Members that every repository class has, or that would make it look like a promise. */
const RESERVED = ['constructor', 'context', 'then', '__proto__'];

export function linkRepositories(
  configured: AppOptions['repositories'],
  models: Models,
  linker: Linker,
): Repository[] {
  const sites = new Map<string, EntrySite | undefined>();
  for (const [repository, entries] of Object.entries(configured)) {
    for (const [name, options] of Object.entries(entries)) {
      const at: ConfigPlace = { config: ['repositories', repository, name] };
      const found = linker.operation(options.remote, inside(at, 'remote'));
      sites.set(`${repository}.${name}`, found && { ...found, options, at, models, linker });
    }
  }
  checkNames(Object.keys(configured), { config: ['repositories'] }, linker, (name) =>
    isIdentifier(`${pascalCase(name)}Repository`),
  );
  const repositories = Object.entries(configured).map(([repository, entries]) => {
    const at: ConfigPlace = { config: ['repositories', repository] };
    checkNames(Object.keys(entries), at, linker, (name) => !RESERVED.includes(name));
    const linked = Object.keys(entries).flatMap((name) => {
      const site = sites.get(`${repository}.${name}`);
      return (site && linkEntry(name, site, invalidated(repository, site, sites))) ?? [];
    });
    return { name: repository, entries: linked, at: keyOf(at) };
  });
  return linkAcrossEntries(repositories, sites);
}

/** Checks that names can be used for class members, and inside the names of types and files. */
export function checkNames(
  names: readonly string[],
  at: ConfigPlace,
  linker: Linker,
  isAllowed: (name: string) => boolean,
): void {
  const firsts = new Map(names.toReversed().map((name) => [caseless(name), name]));
  for (const name of names) {
    const place = keyOf(inside(at, name));
    const first = firsts.get(caseless(name));
    if (!isPropertyName(name) || caseless(name) === '' || !isAllowed(name)) {
      linker.error(
        'link/invalid-name',
        `\`${name}\` cannot be a name here.`,
        place,
        'Choose another identifier.',
      );
    } else if (first !== name) {
      linker.error(
        'link/invalid-name',
        `\`${name}\` and \`${first}\` differ only in case style, so their generated names would clash.`,
        place,
      );
    }
  }
}

function invalidated(repository: string, site: EntrySite, sites: Sites): string[] {
  const operations = (site.options.invalidates ?? []).flatMap((name, index) => {
    const at = inside(site.at, 'invalidates', index);
    const read = namedRead(name, repository, sites, at, site.linker, 'invalidate')?.site;
    return read ? `${read.api.name}.${read.operation.name}` : [];
  });
  return [...new Set(operations)];
}
