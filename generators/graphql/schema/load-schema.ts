import {
  buildASTSchema,
  GraphQLError,
  Kind,
  parse,
  type ASTNode,
  type DefinitionNode,
  type GraphQLSchema,
} from 'graphql';
import { errorAt, isError, type Diagnostic } from '../../diagnostics/diagnostic.js';
import { positionFinder } from '../../ir/position-finder.js';
import type { Position, SourceFile } from '../../ir/source.js';
import { findPlace, PlacedSource, reword } from '../placed-source.js';
import { checkReferences } from './check-references.js';
import { mergeDefinitions } from './merge-definitions.js';
import { parseSchema } from './parse-schema.js';
import { printIntrospected } from './print-introspected.js';
import { introspectionPlaces, readIntrospection } from './read-introspection.js';

export interface PlacedSchema {
  readonly schema: GraphQLSchema;
  /** Where a type (`Dessert`) or a field (`Dessert.name`) is defined. */
  place(coordinate: string, node: ASTNode | null | undefined): Position;
}

export interface LoadedSchema {
  /** Absent after an error. */
  readonly placed?: PlacedSchema;
  readonly diagnostics: readonly Diagnostic[];
}

/** One schema from any mix of SDL files and introspection results. */
export function loadSchema(files: readonly SourceFile[]): LoadedSchema {
  const diagnostics: Diagnostic[] = [];
  const start: Position = { path: files[0]?.path ?? '', line: 1, column: 1 };
  const jsonPlaces: Map<string, Position>[] = [];
  const definitions: (readonly DefinitionNode[])[] = [];
  let schema: GraphQLSchema | undefined;

  for (const file of files) {
    if (!/\.json$/i.test(file.path) && !/^\s*\{\s*"/.test(file.text)) {
      const source = new PlacedSource(file.text, positionFinder(file));
      definitions.push(parseSchema(source, diagnostics)?.definitions ?? []);
      continue;
    }
    const introspected = readIntrospection(file, diagnostics);
    if (introspected === undefined) continue;
    jsonPlaces.push(introspectionPlaces(file));
    if (files.length === 1) schema = introspected;
    else definitions.push(parse(printIntrospected(introspected)).definitions);
  }
  if (diagnostics.some(isError)) return { diagnostics };
  schema ??= build(definitions.flat(), start, diagnostics);
  if (schema === undefined) return { diagnostics };

  const place: PlacedSchema['place'] = (coordinate, node) =>
    findPlace(node) ?? jsonPlaces.find((all) => all.has(coordinate))?.get(coordinate) ?? start;
  return { placed: { schema, place }, diagnostics };
}

function build(
  definitions: readonly DefinitionNode[],
  start: Position,
  diagnostics: Diagnostic[],
): GraphQLSchema | undefined {
  const merged = mergeDefinitions(definitions, start, diagnostics);
  diagnostics.push(...checkReferences(merged, start));
  if (merged.types.size === 0) {
    const hint = '`graphql` names the schema, and `documents` the operations.';
    diagnostics.push(
      errorAt('graphql/invalid-schema', 'The schema defines no types.', start, hint),
    );
  }
  if (diagnostics.some(isError)) return undefined;

  const all: DefinitionNode[] = [...merged.types.values(), ...merged.directives];
  if (merged.roots.length > 0) {
    // Without a definition, the types called Query, Mutation and Subscription are roots too.
    const isDefined = definitions.some(({ kind }) => kind === Kind.SCHEMA_DEFINITION);
    const kind = isDefined ? Kind.SCHEMA_DEFINITION : Kind.SCHEMA_EXTENSION;
    all.push({ kind, operationTypes: merged.roots });
  }
  try {
    return buildASTSchema({ kind: Kind.DOCUMENT, definitions: all }, { assumeValid: true });
  } catch (error) {
    if (!(error instanceof Error)) throw error;
    const at = findPlace(error instanceof GraphQLError ? error.nodes?.[0] : undefined) ?? start;
    diagnostics.push(errorAt('graphql/invalid-schema', reword(error.message), at));
    return undefined;
  }
}
