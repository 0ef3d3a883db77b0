import {
  buildASTSchema,
  GraphQLError,
  Kind,
  parse,
  specifiedScalarTypes,
  type ASTNode,
  type DefinitionNode,
  type GraphQLSchema,
} from 'graphql';
import { errorAt, isError, type Diagnostic } from '../../diagnostics/diagnostic.js';
import { positionFinder } from '../../ir/position-finder.js';
import type { Position, SourceFile } from '../../ir/source.js';
import { findPlace, PlacedSource, reword } from '../placed-source.js';
import { buildLazily, canBuildLazily } from './build-lazily.js';
import { checkReferences } from './check-references.js';
import { mergeDefinitions } from './merge-definitions.js';
import { parseSchema, type FieldListEnds } from './parse-schema.js';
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
  /** Absent after any diagnostic, and for a schema that must be built whole. */
  readonly outline?: SchemaOutline;
}

/** What lets a schema that is known to be valid be loaded again, without the fields that go unused. */
export interface SchemaOutline {
  /** For each file. */
  readonly ends: readonly FieldListEnds[];
  /** The built-in scalars that it uses. */
  readonly scalars: readonly string[];
}

/** One schema from any mix of SDL files and introspection results. `known` is from the same files. */
export function loadSchema(files: readonly SourceFile[], known?: SchemaOutline): LoadedSchema {
  const ends = known?.ends ?? files.map((): FieldListEnds => ({}));
  const diagnostics: Diagnostic[] = [];
  const start: Position = { path: files[0]?.path ?? '', line: 1, column: 1 };
  const jsonPlaces: Map<string, Position>[] = [];
  const definitions: (readonly DefinitionNode[])[] = [];
  let schema: GraphQLSchema | undefined;

  for (const [index, file] of files.entries()) {
    if (!/\.json$/i.test(file.path) && !/^\s*\{\s*"/.test(file.text)) {
      const source = new PlacedSource(file.text, positionFinder(file));
      definitions.push(parseSchema(source, diagnostics, ends[index] ?? {})?.definitions ?? []);
      continue;
    }
    const introspected = readIntrospection(file, diagnostics);
    if (introspected === undefined) continue;
    jsonPlaces.push(introspectionPlaces(file));
    if (files.length === 1) schema = introspected;
    else definitions.push(parse(printIntrospected(introspected)).definitions);
  }
  if (diagnostics.some(isError)) return { diagnostics };
  schema ??= build(definitions.flat(), start, diagnostics, known);
  if (schema === undefined) return { diagnostics };

  const place: PlacedSchema['place'] = (coordinate, node) =>
    findPlace(node) ?? jsonPlaces.find((all) => all.has(coordinate))?.get(coordinate) ?? start;
  const placed = { schema, place };
  if (diagnostics.length > 0 || !canBuildLazily(schema)) return { placed, diagnostics };
  const scalars = specifiedScalarTypes.map(String).filter((name) => placed.schema.getType(name));
  return { placed, diagnostics, outline: { ends, scalars } };
}

function build(
  definitions: readonly DefinitionNode[],
  start: Position,
  diagnostics: Diagnostic[],
  known: SchemaOutline | undefined,
): GraphQLSchema | undefined {
  const merged = mergeDefinitions(definitions, start, diagnostics, known !== undefined);
  if (!known) diagnostics.push(...checkReferences(merged, start));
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
  if (known) return buildLazily(all, known.scalars);
  try {
    return buildASTSchema({ kind: Kind.DOCUMENT, definitions: all }, { assumeValid: true });
  } catch (error) {
    if (!(error instanceof Error)) throw error;
    const at = findPlace(error instanceof GraphQLError ? error.nodes?.[0] : undefined) ?? start;
    diagnostics.push(errorAt('graphql/invalid-schema', reword(error.message), at));
    return undefined;
  }
}
