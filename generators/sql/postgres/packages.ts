import type { Extension, PGlite } from '@electric-sql/pglite';
import type * as LibpgQuery from 'libpg-query';
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { resolveInstalled } from '../../config/project/package-files.js';
import { favourWasmStartUp } from './wasm-flags.js';

const PGLITE = '@electric-sql/pglite';
const PARSER = 'libpg-query';

/** Extensions that PGlite publishes as packages of their own, by their names in SQL. */
const SEPARATE_EXTENSIONS = new Map([
  ['vector', `${PGLITE}-pgvector`],
  ['postgis', `${PGLITE}-postgis`],
]);

/**
 * The optional packages that PostgreSQL needs, resolved from the project first and then from
 * Tenon's own folder.
 */
export class Packages {
  readonly #requires: readonly NodeJS.Require[];

  constructor(root: string) {
    this.#requires = [join(root, 'package.json'), import.meta.url].map((from) =>
      createRequire(from),
    );
  }

  get missing(): string[] {
    return [PGLITE, PARSER].filter((name) => this.#find(name) === undefined);
  }

  /** Read without loading PGlite, which a run that only hits the cache never needs. */
  get pgliteVersion(): string {
    let folder = dirname(this.#find(PGLITE) ?? '');
    while (!existsSync(join(folder, 'package.json')) && folder !== dirname(folder)) {
      folder = dirname(folder);
    }
    const manifest = readFileSync(join(folder, 'package.json'), 'utf8');
    return (JSON.parse(manifest) as { version: string }).version;
  }

  pglite(): typeof PGlite {
    return (this.#load(PGLITE) as { PGlite: typeof PGlite }).PGlite;
  }

  async parser(): Promise<typeof LibpgQuery> {
    favourWasmStartUp();
    const parser = this.#load(PARSER) as typeof LibpgQuery;
    await parser.loadModule();
    return parser;
  }

  hasExtension(name: string): boolean {
    return this.#find(extensionModule(name)) !== undefined;
  }

  extension(name: string): Extension | undefined {
    return Object.values(this.#load(extensionModule(name)) as Record<string, Extension>)[0];
  }

  #load(name: string): unknown {
    return this.#requires[0]?.(this.#find(name) ?? name);
  }

  #find(name: string): string | undefined {
    for (const from of this.#requires) {
      const path = resolveInstalled(from, name);
      if (path !== undefined) return path;
    }
    return undefined;
  }
}

export function separatePackage(extension: string): string | undefined {
  return SEPARATE_EXTENSIONS.get(extension);
}

function extensionModule(name: string): string {
  return separatePackage(name) ?? `${PGLITE}/contrib/${name.replace(/\W/g, '_')}`;
}
