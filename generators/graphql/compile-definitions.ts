import {
  assertCompositeType,
  Kind,
  type ExecutableDefinitionNode,
  type GraphQLSchema,
} from 'graphql';
import { isFault, type Diagnostic } from '../diagnostics/diagnostic.js';
import type { Shape } from '../ir/api.js';
import { SCHEMA_NAMESPACE, type GraphqlOperation, type PrintedDefinition } from '../ir/graphql.js';
import { isTooLarge, tooLarge } from './documents/check-size.js';
import { DefinitionValidator } from './documents/definition-validator.js';
import type { LinkedDefinition, LinkedDocuments } from './documents/link-definitions.js';
import type { Definition } from './documents/parse-documents.js';
import { prepareDefinition } from './documents/prepare-definition.js';
import { SelectionFault, SelectionShapes } from './documents/selection-shapes.js';
import { generatedNames, stemOf, type GeneratedNames } from './generated-names.js';
import { placeOf } from './placed-source.js';
import { flatSelection } from './plugins/flat-selection.js';
import { printDocument } from './plugins/print-document.js';
import { TypePrinter } from './plugins/type-printer.js';
import type { SchemaShapes } from './schema/schema-shapes.js';
import { toOperation } from './to-operation.js';

/** All that follows from one definition, the fragments that it reaches, and the schema. */
export interface Compiled extends LinkedDefinition {
  readonly names: GeneratedNames;
  readonly diagnostics: readonly Diagnostic[];
  /** Absent after a fault in it or in a fragment that it reaches. */
  readonly output?: CompiledOutput;
  readonly operation?: GraphqlOperation;
}

export interface CompiledOutput {
  readonly shape: Shape;
  readonly printed: PrintedDefinition;
  /** The schema's types that its own types name. */
  readonly uses: readonly string[];
}

/** What holds for as long as the schema and the config do. */
export interface Session {
  readonly schema: GraphQLSchema;
  /** What types are made from: with `futureProof`, it has more possible types than `schema`. */
  readonly resultSchema: GraphQLSchema;
  readonly schemaShapes: SchemaShapes;
  readonly futureProof: boolean;
  /** The last round's results, by kind and name. */
  previous: ReadonlyMap<string, Compiled>;
}

const SCHEMA_REFERENCE = new RegExp(`(?<=${SCHEMA_NAMESPACE}\\.)\\w+`, 'g');

/** Compiles every definition, redoing only what differs from the session's last round. */
export function compileDefinitions(documents: LinkedDocuments, session: Session): Compiled[] {
  const schema = session.resultSchema;
  const { fragments } = documents;
  const validator = new DefinitionValidator(session.schema, fragments.values());
  const shapes = new SelectionShapes({ ...session, schema, fragments });
  const results = new Map<string, Compiled>();
  let typePrinter: TypePrinter | undefined;

  function compile(definition: LinkedDefinition): Compiled {
    const before = session.previous.get(keyOf(definition));
    if (before && isSame(before, definition, 'node')) return before;
    const { node, name } = definition;
    // Text that has only moved needs new places, but neither validating nor printing again.
    const moved = before && isSame(before, definition, 'text') ? before : undefined;
    const base = { ...definition, names: generatedNames(definition) };
    let diagnostics: Diagnostic[] = [];
    try {
      if (moved?.diagnostics.length !== 0) diagnostics = validator.validate(definition);
      const reached = definition.reaches.flatMap((each) => results.get(keyOf(each))?.output ?? []);
      const isWhole = !definition.isBroken && reached.length === definition.reaches.length;
      if (!isWhole || diagnostics.some(isFault)) return { ...base, diagnostics };

      const type = assertCompositeType(
        node.kind === Kind.FRAGMENT_DEFINITION
          ? schema.getType(node.typeCondition.name.value)
          : schema.getRootType(node.operation),
      );
      const shape = shapes.of(type, node.selectionSet);
      if (isTooLarge(shape)) throw new RangeError();
      let { printed, uses } = moved?.output ?? {};
      if (printed === undefined || uses === undefined) {
        typePrinter ??= new TypePrinter(schema, fragments.values());
        const spreads = [...new Set(definition.spreads.map((spread) => spread.name.value))];
        const selection = flatSelection(shape, shapes.fragmentNames) ?? node.selectionSet;
        printed = {
          documentName: base.names.document,
          document: printDocument(prepareDefinition(node, schema, fragments), spreads),
          spreads: spreads.map((spread) => `${stemOf(spread)}FragmentDoc`),
          resultType: typePrinter.selectionType(type, selection),
          variablesType: variablesType(node, typePrinter),
        };
        uses = [...new Set((printed.variablesType + printed.resultType).match(SCHEMA_REFERENCE))];
      }
      const output = { shape, printed, uses };
      if (node.kind === Kind.FRAGMENT_DEFINITION) return { ...base, diagnostics, output };
      const operation = toOperation(node, base.names, output, reached, session);
      return { ...base, diagnostics, output, operation };
    } catch (error) {
      if (!(error instanceof SelectionFault || error instanceof RangeError)) throw error;
      const cause =
        error instanceof SelectionFault ? error.diagnostic : tooLarge(name, placeOf(node));
      return { ...base, diagnostics: [...diagnostics, cause] };
    }
  }

  for (const definition of documents.definitions)
    results.set(keyOf(definition), compile(definition));
  session.previous = results;
  return [...results.values()];
}

function variablesType(node: ExecutableDefinitionNode, printer: TypePrinter): string {
  const isOperation = node.kind === Kind.OPERATION_DEFINITION;
  return isOperation ? printer.variablesType(node.variableDefinitions ?? []) : '';
}

function keyOf({ name, node }: Definition): string {
  return `${node.kind} ${name}`;
}

function isSame(before: LinkedDefinition, now: LinkedDefinition, by: 'node' | 'text'): boolean {
  return (
    before[by] === now[by] &&
    !before.isBroken &&
    !now.isBroken &&
    before.reaches.length === now.reaches.length &&
    before.reaches.every((fragment, index) => fragment[by] === now.reaches[index]?.[by])
  );
}
