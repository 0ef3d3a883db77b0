import type { ConfigPlace, UserExport } from '../ir/source.js';
import type { Options } from './tenon-config.js';

export interface UserExportUse extends UserExport {
  readonly at: ConfigPlace;
}

/** Every `./file.ts#name` that the config holds. A package's exports are the compiler's to check. */
export function userExportsIn({ sql, apis, app }: Options): UserExportUse[] {
  return [
    ...search(sql, ['sql']),
    ...apis.flatMap(({ name, options }) => search(options, ['apis', name])),
    ...search(app, []),
  ];
}

function search(value: unknown, config: readonly string[]): UserExportUse[] {
  if (typeof value !== 'object' || value === null) return [];
  if ('module' in value && 'name' in value && Object.keys(value).length === 2) {
    const { module, name } = value;
    if (typeof module === 'string' && typeof name === 'string') {
      // `src/adapters.ts` is a path that lacks its `./`, not a package.
      return /^\.\.?\/|\.[cm]?tsx?$/.test(module) ? [{ module, name, at: { config } }] : [];
    }
  }
  return Object.entries(value).flatMap(([key, inner]) => search(inner, [...config, key]));
}
