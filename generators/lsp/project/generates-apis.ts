import { posix } from 'node:path';
import type { GeneratesOptions } from '../../config/generates-config.js';
import type { GraphqlApiOptions } from '../../config/graphql-config.js';
import type { Diagnostic } from '../../diagnostics/diagnostic.js';
import { listOf, outputsOf } from '../../graphql-codegen/outputs.js';
import { projectPath } from '../../pipeline/files/paths.js';

/** A pointer that is not a URL, and names only SDL or introspection files. */
const SCHEMA_FILES = /^(?!\w+:\/\/)[^\s]*\.(graphqls?|gql|json|\{((graphqls?|gql|json),?)+\})$|^!/;
/** What is wrong in any GraphQL, as opposed to what only Tenon's own client cannot take. */
const INVALID =
  /^graphql\/(syntax|unknown-(argument|field|type|variable)|missing-argument|wrong-type|invalid-selection|fragment-cycle)$/;

/**
 * The schemas and documents of a `generates` block, as APIs that Tenon's own front end can read. An
 * output whose schema is not wholly in local files is left out, since its errors could be false.
 */
export function generatesApis(
  options: GeneratesOptions | undefined,
  root: string,
): { name: string; options: GraphqlApiOptions }[] {
  if (options === undefined) return [];
  const fromRoot = (pattern: string): string =>
    pattern.startsWith('!')
      ? `!${fromRoot(pattern.slice(1))}`
      : projectPath(
          root,
          posix.isAbsolute(pattern) ? pattern : posix.join(options.cwd ?? '.', pattern),
        );
  const outputs = outputsOf(options);
  const apis = new Map<string, GraphqlApiOptions>();
  for (const output of outputs.values()) {
    const [schema = [], documents = []] = ['schema', 'documents'].map((key) => [
      ...listOf(options[key]),
      ...listOf(output[key]),
    ]);
    const graphql = schema
      .filter((one) => typeof one === 'string')
      .filter((one) => SCHEMA_FILES.test(one));
    if (graphql.length === 0 || graphql.length < schema.length) continue;
    const patterns = documents.filter((one) => typeof one === 'string');
    const api = { graphql: graphql.map(fromRoot), documents: patterns.map(fromRoot), scalars: {} };
    apis.set(JSON.stringify(api), api);
  }
  return [...apis.values()].map((api, index) => ({ name: `generates ${index + 1}`, options: api }));
}

export function isInvalidGraphql({ code }: Diagnostic): boolean {
  return INVALID.test(code);
}
