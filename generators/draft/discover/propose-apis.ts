import { posix } from 'node:path';
import type { ApiConfig } from '../../config/api-config.js';
import { apiName } from '../../config/default-config.js';
import type { GraphqlApiConfig } from '../../config/graphql-config.js';
import { errorAt, type Diagnostic } from '../../diagnostics/diagnostic.js';
import type { ApiIr } from '../../ir/api.js';
import type { SourceFile } from '../../ir/source.js';
import { loadApi } from '../../pipeline/stages/api-stage.js';
import { commonFolder, globsFor } from './globs-for.js';
import { graphqlSchemas, knownScalars, type SchemaChoices } from './graphql-schemas.js';
import { looksStray, prune } from './prune.js';
import { holdsOperations, type Survey } from './survey.js';
import { startOf, type Trial, type Trials } from '../trials.js';

/** Folders whose name says nothing of the API in them. */
const PLAIN_FOLDER =
  /^(src|docs?|specs?|specification|schemas?|graphql|gql|examples?|public|static|resources)$/i;

export interface ProposedApi {
  readonly name: string;
  readonly config: ApiConfig;
  readonly ir: ApiIr;
}

/** Proposes each API that loads. A document is assigned to the first API whose schema it fits. */
export async function proposeApis(found: Survey, trials: Trials): Promise<ProposedApi[]> {
  const apis: ProposedApi[] = [];
  const schemas = await loadableSchemas(graphqlSchemas(found), trials);
  const causes = new Map<string, Diagnostic>();
  let free = found.documents.map(({ path }) => path);
  for (const files of schemas) {
    const paths = files.map(({ path }) => path);
    const name = freeName(paths, apis);
    const schema = schemaConfig(files, trials);
    // Without documents of its own, an API would read the default folder, which may be another's.
    const load = (documents: readonly string[]): Promise<Trial<ApiIr>> =>
      tryApi(name, { ...schema, documents: documents.length > 0 ? documents : paths }, trials);
    const { value: ir, kept, dropped } = await prune(free, load);
    for (const [path, cause] of dropped) if (!causes.has(path)) causes.set(path, cause);
    if (ir === undefined || (kept.length === 0 && schemas.length > 1 && found.documents.length > 0))
      continue;
    const isHarmless = (path: string): boolean =>
      paths.includes(path) ||
      (/\.m?[jt]sx?$/.test(path) && !holdsOperations(trials.context.peek(path)?.text ?? ''));
    const hasDefault = trials.context.find(['queries/**/*.{graphql,gql}']).length > 0;
    const documents =
      kept.length > 0 ? globsFor(kept, trials.context, isHarmless) : hasDefault && schema.graphql;
    const { graphql, ...rest } = schema;
    apis.push({ name, ir, config: { graphql, ...(documents && { documents }), ...rest } });
    free = free.filter((path) => !kept.includes(path));
  }
  for (const path of free) {
    const cause = causes.get(path);
    if (cause !== undefined) trials.leaveOut(`\`${path}\``, cause, startOf(path));
  }
  if (schemas.length === 0 && free[0] !== undefined)
    trials.leaveOut('the GraphQL operations', noSchema(free[0]), startOf(free[0]));

  for (const path of distinctDocuments(found.openapi)) {
    const [name, config] = [freeName([path], apis), { openapi: path }];
    const { value: ir, errors } = await tryApi(name, config, trials);
    if (errors[0] !== undefined) trials.leaveOut(`\`${path}\``, errors[0], startOf(path));
    else if (ir !== undefined) apis.push({ name, config, ir });
  }
  return apis;
}

function tryApi(name: string, config: ApiConfig, trials: Trials): Promise<Trial<ApiIr>> {
  return trials.run({ apis: { [name]: config } }, async ({ apis: [api] }, context) => {
    return api?.options && (await loadApi(name, api.options, context))?.ir;
  });
}

/**
 * The schemas that load. Files that each have a `Query` type, but do not load separately, are taken
 * as modules of one schema.
 */
async function loadableSchemas(
  apis: readonly SchemaChoices[],
  trials: Trials,
): Promise<(readonly SourceFile[])[]> {
  async function firstLoadable(
    choices: SchemaChoices,
  ): Promise<readonly SourceFile[] | Diagnostic> {
    const errors = [];
    for (const files of choices) {
      const paths = files.map(({ path }) => path);
      const [first] = (await tryApi('api', { graphql: paths, documents: paths }, trials)).errors;
      if (first === undefined) return files;
      errors.push(first);
    }
    return errors[0] ?? [];
  }
  const outcomes = [];
  for (const choices of apis) outcomes.push(await firstLoadable(choices));
  if (apis.length > 1 && outcomes.some((outcome) => 'code' in outcome)) {
    const merged = await firstLoadable([[...new Set(apis.flat(2))]]);
    if (!('code' in merged)) return [merged];
  }
  return outcomes.flatMap((outcome, index) => {
    if (!('code' in outcome)) return [outcome];
    const path = apis[index]?.[0]?.[0]?.path ?? '';
    trials.leaveOut(`the schema \`${path}\``, outcome, startOf(path));
    return [];
  });
}

function schemaConfig(files: readonly SourceFile[], { context }: Trials): GraphqlApiConfig {
  const paths = files.map(({ path }) => path);
  const scalars = knownScalars(files);
  return {
    graphql: paths.length === 1 ? paths.join('') : globsFor(paths, context),
    ...(Object.keys(scalars).length > 0 && { scalars }),
  };
}

/** The same document as JSON and as YAML is one API. */
function distinctDocuments(files: readonly SourceFile[]): string[] {
  const paths = files
    .map(({ path }) => path)
    .sort((left, right) => looksStray(left) - looksStray(right));
  return [...new Map(paths.map((path) => [path.replace(/\.\w+$/, ''), path])).values()];
}

/** An unused name for an API, taken from its file or else from the file's folder. */
function freeName(paths: readonly string[], taken: readonly ProposedApi[]): string {
  const folder = posix.basename(commonFolder(paths));
  const names = [paths, PLAIN_FOLDER.test(folder) || folder.includes('.') ? [] : [folder]]
    .map((candidate) =>
      apiName(candidate).replace(/(?<=.)(Openapi|OpenApi|Swagger|Schema|Spec|Api)+$/, ''),
    )
    .map((name) => name.replace(/^(schema|openapi|swagger)\P{Ll}.*/u, 'api'));
  const wanted = names.find((name) => name !== 'api') ?? 'api';
  for (let count = 1; ; count++) {
    const name = count === 1 ? wanted : `${wanted}${count}`;
    if (taken.every((api) => api.name.toLowerCase() !== name.toLowerCase())) return name;
  }
}

function noSchema(path: string): Diagnostic {
  const hint = 'Save the schema in this folder, as SDL or as introspection JSON.';
  return errorAt('init/left-out', 'There is no schema for them.', startOf(path), hint);
}
