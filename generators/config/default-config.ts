import { posix } from 'node:path';
import { camelCase } from '../ir/names.js';
import type { StageContext } from '../ir/stage-context.js';
import type { ApiConfig } from './api-config.js';
import type { TenonConfig } from './tenon-config.js';

const SDL = /\.(graphqls?|gql)$/;
/** The version key of a root document; the files that it refers to have none. */
const OPENAPI = /(^|[{,]\s*)["']?(openapi|swagger)["']?\s*:\s*["']?[23]\b/m;

/** The config of a project that has no config file: its APIs are what `schema/` holds. */
export function defaultConfig(context: StageContext): TenonConfig {
  const files = context.readAll({
    patterns: ['schema/**/*.{graphql,graphqls,gql,json,yaml,yml,JSON,YAML,YML}'],
  });
  const sdl = files.map(({ path }) => path).filter((path) => SDL.test(path));
  const introspected = files.filter(
    ({ path, text }) => /\.json$/i.test(path) && text.includes('"__schema"'),
  );
  // A project that keeps both forms has one schema.
  const graphql = sdl.length > 0 ? sdl : introspected.map(({ path }) => path);
  const apis: [string, ApiConfig][] = [];
  if (graphql.length > 0) apis.push([apiName(graphql), { graphql }]);
  const roots = files.filter(({ path, text }) => !SDL.test(path) && isOpenapiRoot(text));
  const stems = new Set<string>();
  for (const { path } of roots) {
    // The same document as JSON and as YAML is one API.
    if (stems.size === stems.add(path.replace(/\.\w+$/, '')).size) continue;
    const isFree = (name: string): boolean => apis.every(([taken]) => taken !== name);
    // `schema/news/openapi.yaml` is named for its folder.
    const own = [path, posix.dirname(path)]
      .map((one) => apiName([one]))
      .find((one) => one !== 'api');
    const name = [own ?? 'api', `${own ?? 'rest'}Api`].find(isFree) ?? camelCase(path);
    apis.push([name, { openapi: path }]);
  }
  return { apis: Object.fromEntries(apis) };
}

export function isOpenapiRoot(text: string): boolean {
  return OPENAPI.test(text);
}

/** `schema/bakery.graphql` gives `bakery`; several files, or one with a generic name, give `api`. */
export function apiName(paths: readonly string[]): string {
  const stem = camelCase(posix.basename(paths[0] ?? '').replace(/\..*/, ''));
  const isGeneric = /^(schema|introspection|openapi|swagger|spec|index)$|^(?!\p{L})/u.test(stem);
  return paths.length > 1 || isGeneric ? 'api' : stem;
}
