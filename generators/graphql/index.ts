import { getNamedType, isInputObjectType, isScalarType, Kind, type GraphQLSchema } from 'graphql';
import type { GraphqlApiOptions } from '../config/graphql-config.js';
import { errorAt, warningAt, type Diagnostic } from '../diagnostics/diagnostic.js';
import { didYouMean } from '../diagnostics/did-you-mean.js';
import type { ApiIr, NamedShape } from '../ir/api.js';
import type { GraphqlApi, GraphqlFragment, GraphqlOperation, Keyed } from '../ir/graphql.js';
import { KeptResults } from '../ir/kept-results.js';
import { compareText } from '../ir/names.js';
import { once } from '../ir/once.js';
import type { SourceFile } from '../ir/source.js';
import type { StageContext } from '../ir/stage-context.js';
import { compileDefinitions } from './compile-definitions.js';
import type { Compiled, CompilerState } from './compiled.js';
import { digestOf } from './digest-of.js';
import { withoutClientDirectives } from './documents/client-directives.js';
import { linkDefinitions } from './documents/link-definitions.js';
import { parseDocuments, type ParsedFile } from './documents/parse-documents.js';
import { SelectionShapes } from './documents/selection-shapes.js';
import { findClashes } from './generated-names.js';
import { loadSchema, type SchemaOutline } from './schema/load-schema.js';
import { rootFields, withCallers } from './schema/root-fields.js';
import { described, SchemaShapes } from './schema/schema-shapes.js';
import { withOtherTypes } from './schema/with-other-types.js';
import { toOperations, toTypes } from './to-ir.js';
import { toOperation, toRequest } from './to-operation.js';

export const DEFAULT_DOCUMENTS = ['queries/**/*.{graphql,gql}'];

/** Reads one GraphQL API. Gives nothing when its schema is too broken to check anything against. */
export async function loadGraphqlApi(
  name: string,
  options: GraphqlApiOptions,
  context: StageContext,
): Promise<GraphqlApi | undefined> {
  const report = reportOnce(context);
  const { schemaFiles, documentFiles } = readFiles(name, options, context);
  const { scalars, futureProof = false, persistedQueries = false } = options;
  const schemaInputs = schemaFiles.flatMap(({ path, text }) => [path, text]);
  const settings = [...schemaInputs, JSON.stringify(scalars), `${futureProof} ${persistedQueries}`];
  const kept = context.memo(
    `graphql/${name}/kept`,
    settings,
    () => new KeptResults(context.cache, `definitions of apis.${name}`, digestOf(settings)),
  );
  kept.startRound();
  const parsed = await parseDocuments(documentFiles, `graphql/${name}/documents`, context, kept);
  for (const file of parsed) file.diagnostics.forEach(report);
  checkPatterns(name, options, documentFiles, parsed, context).forEach(report);

  const known = kept.find<SchemaOutline>('outline');
  const {
    placed,
    diagnostics = [],
    outline,
  } = schemaFiles.length === 0
    ? {}
    : context.memo(`graphql/${name}/schema`, schemaInputs, () => loadSchema(schemaFiles, known));
  if (outline && !known) kept.keep('outline', outline);
  const sent = placed ? withoutClientDirectives(parsed, placed.schema, report) : parsed;
  const documents = linkDefinitions(sent, report);
  diagnostics.forEach(report);
  if (placed === undefined) return undefined;
  checkScalars(name, options, placed.schema).forEach(report);

  const state = context.memo(`graphql/${name}/state`, settings, (): CompilerState => {
    const schemaShapes = new SchemaShapes(placed, scalars);
    const { schema } = placed;
    const resultSchema = futureProof ? withOtherTypes(schema) : schema;
    return { schema, resultSchema, schemaShapes, futureProof };
  });
  const shapes = new SelectionShapes({ ...state, ...documents, schema: state.resultSchema });
  const compiled = compileDefinitions(documents, state, shapes, kept);
  for (const definition of compiled) definition.diagnostics.forEach(report);
  const usedTypes = findUsedTypes(compiled, state);
  findClashes(name, compiled, usedTypes).forEach(report);

  const invalid = [
    ...compiled.filter(({ node, output }) => node.kind === Kind.OPERATION_DEFINITION && !output),
    ...parsed.flatMap(({ unreadable }) => unreadable).filter(({ isFragment }) => !isFragment),
  ];
  const outputs = compiled.flatMap(({ output }) => output ?? []);
  const typedDocuments =
    options.typedDocuments && outputs.length === compiled.length
      ? await (
          await import('./output/typed-documents.js')
        ).typedDocuments(
          outputs.map(({ printed }) => printed().document),
          state.schema,
          state.schemaShapes,
        )
      : undefined;
  const ir = once((): ApiIr => {
    const operations = toOperations(compiled, shapes.fragmentNames, state);
    return {
      name,
      protocol: 'graphql',
      types: toTypes(usedTypes, state),
      operations,
      endpoints: withCallers(rootFields(placed, state.schemaShapes), operations),
      invalidOperations: invalid.map((each) => each.name),
    };
  });
  return {
    name,
    get ir() {
      return ir();
    },
    kept,
    schemaPaths: schemaFiles.map(({ path }) => path),
    documentPaths: documentFiles
      .filter((_, index) => parsed[index]?.definitions.length)
      .map(({ path }) => path),
    usedTypes,
    fragments: compiled.flatMap(toFragment),
    operations: compiled.flatMap((each) => toKeyedOperation(each, state, persistedQueries)),
    persistedQueries,
    typedDocuments,
  };
}

/** An error in a fragment can be found again from each operation that spreads it. */
function reportOnce(context: StageContext): (diagnostic: Diagnostic) => void {
  const seen = new Set<string>();
  return (diagnostic) => {
    const key = JSON.stringify([diagnostic.message, diagnostic.at]);
    if (!seen.has(key)) context.report(diagnostic);
    seen.add(key);
  };
}

function readFiles(
  name: string,
  { graphql, documents }: GraphqlApiOptions,
  context: StageContext,
): Record<'schemaFiles' | 'documentFiles', readonly SourceFile[]> {
  const schemaFiles = context.readAll({
    patterns: graphql,
    requiredAt: { config: ['apis', name, 'graphql'] },
  });
  const matched = context.readAll(
    documents
      ? { patterns: documents, requiredAt: { config: ['apis', name, 'documents'] } }
      : { patterns: DEFAULT_DOCUMENTS },
  );
  const schemaPaths = new Set(schemaFiles.map(({ path }) => path));
  return { schemaFiles, documentFiles: matched.filter(({ path }) => !schemaPaths.has(path)) };
}

/** Warns of a pattern whose files all yield nothing, and have not been reported one by one. */
function checkPatterns(
  api: string,
  { documents = [] }: GraphqlApiOptions,
  files: readonly SourceFile[],
  parsed: readonly ParsedFile[],
  context: StageContext,
): Diagnostic[] {
  const isSilent = (file: ParsedFile | undefined): boolean =>
    file?.definitions.length === 0 && file.diagnostics.length === 0;
  const silent = new Set(
    files.filter((_, index) => isSilent(parsed[index])).map(({ path }) => path),
  );
  if (silent.size === 0) return [];
  const exclusions = documents.filter((pattern) => pattern.startsWith('!'));
  return documents.flatMap((pattern) => {
    const paths = exclusions.includes(pattern) ? [] : context.find([pattern, ...exclusions]);
    if (paths.length === 0 || !paths.every((path) => silent.has(path))) return [];
    const message = `No operation or fragment is found in what \`${pattern}\` matches, such as ${paths[0]}.`;
    const hint =
      'In a script, GraphQL needs the tag `gql`, or `#graphql` at the start of its template.';
    return [
      warningAt('graphql/no-definitions', message, { config: ['apis', api, 'documents'] }, hint),
    ];
  });
}

function checkScalars(
  api: string,
  options: GraphqlApiOptions,
  schema: GraphQLSchema,
): Diagnostic[] {
  const unknown = Object.keys(options.scalars).filter(
    (name) => !isScalarType(schema.getType(name)),
  );
  return unknown.map((name) => {
    const known = Object.values(schema.getTypeMap()).filter(isScalarType).map(String);
    const at = { config: ['apis', api, 'scalars', name], onKey: true };
    const slip = didYouMean(name, known);
    const message = `The schema has no scalar \`${name}\`.`;
    // One map of scalars is often shared by several APIs, so only a likely slip is an error.
    return (slip ? errorAt : warningAt)(
      'graphql/unknown-scalar',
      message,
      at,
      slip ?? 'Remove it.',
    );
  });
}

function findUsedTypes(compiled: readonly Compiled[], state: CompilerState): NamedShape[] {
  const names = new Set(compiled.flatMap(({ output }) => output?.uses ?? []));
  const used: NamedShape[] = [];
  // A set's iterator also visits what is added on the way.
  for (const name of names) {
    const type = state.schema.getType(name);
    if (type) used.push(state.schemaShapes.named(type));
    if (!isInputObjectType(type)) continue;
    for (const field of Object.values(type.getFields())) names.add(getNamedType(field.type).name);
  }
  return used.sort((left, right) => compareText(left.name, right.name));
}

function toFragment({ node, names, output }: Compiled): Keyed<GraphqlFragment>[] {
  if (node.kind !== Kind.FRAGMENT_DEFINITION || output === undefined) return [];
  const { key, shape, printed } = output;
  const description = described({ description: node.description?.value });
  const read = (): GraphqlFragment => ({
    typeName: names.result,
    shape: shape(),
    ...description,
    printed: printed(),
  });
  return [{ key, read }];
}

function toKeyedOperation(
  { node, names, output }: Compiled,
  state: CompilerState,
  isPersisted: boolean,
): Keyed<GraphqlOperation>[] {
  if (node.kind !== Kind.OPERATION_DEFINITION || output === undefined) return [];
  const read = once(() => ({
    operation: toOperation(node, names, output, state),
    printed: output.printed(),
    request: isPersisted ? toRequest(output) : undefined,
  }));
  return [{ key: output.key, read }];
}
