import { posix } from 'node:path';
import { camelCase } from '../ir/names.js';
import type { StageContext } from '../ir/stage-context.js';
import type { ApiConfig } from './api-config.js';
import type { TenonConfig } from './tenon-config.js';

const SDL = /\.(graphqls?|gql)$/;

/** The config of a project that has no config file: its APIs are what `schema/` holds. */
export function defaultConfig(context: StageContext): TenonConfig {
  const files = context.readAll({ patterns: ['schema/**/*.{graphql,graphqls,gql,json}'] });
  const sdl = files.map(({ path }) => path).filter((path) => SDL.test(path));
  const introspected = files.filter(
    ({ path, text }) => !SDL.test(path) && text.includes('"__schema"'),
  );
  // A project that keeps both forms has one schema.
  const graphql = sdl.length > 0 ? sdl : introspected.map(({ path }) => path);
  const apis: [string, ApiConfig][] = [];
  if (graphql.length > 0) apis.push([apiName(graphql), { graphql }]);
  return { apis: Object.fromEntries(apis) };
}

/** `schema/bakery.graphql` gives `bakery`; several files, or one with a generic name, give `api`. */
export function apiName(paths: readonly string[]): string {
  const stem = camelCase(posix.basename(paths[0] ?? '').replace(/\..*/, ''));
  const isGeneric = /^(schema|introspection|openapi|swagger|spec|index)$|^(?!\p{L})/u.test(stem);
  return paths.length > 1 || isGeneric ? 'api' : stem;
}
