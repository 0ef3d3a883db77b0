import {
  assertCompositeType,
  assertInputType,
  getNamedType,
  Kind,
  print,
  typeFromAST,
} from 'graphql';
import { isError, type Diagnostic } from '../diagnostics/diagnostic.js';
import type { GraphqlOperation } from '../ir/graphql.js';
import { isTooLargeToSpell } from '../ir/selection-size.js';
import type { Compiled, CompiledOutput, CompilerState } from './compiled.js';
import { isTooLarge, tooLarge } from './documents/check-size.js';
import { DefinitionValidator } from './documents/definition-validator.js';
import type { LinkedDefinition, LinkedDocuments } from './documents/link-definitions.js';
import type { Definition } from './documents/parse-documents.js';
import { prepareDefinition } from './documents/prepare-definition.js';
import { SelectionError, SelectionShapes } from './documents/selection-shapes.js';
import { fingerprintPart } from './fingerprint-v1/index.js';
import { resultDigest } from './fingerprint-v1/result-digest.js';
import { ResultTexts } from './fingerprint-v1/result-texts.js';
import { generatedNames, stemOf } from './generated-names.js';
import { placeOf } from './placed-source.js';
import { resultType } from './output/result-type.js';
import { toOperation } from './to-operation.js';

/** Compiles every definition, redoing only what differs from the last round. */
export function compileDefinitions(documents: LinkedDocuments, state: CompilerState): Compiled[] {
  const schema = state.resultSchema;
  const { fragments } = documents;
  const validator = new DefinitionValidator(state.schema, fragments.values());
  const shapes = new SelectionShapes({ ...state, schema, fragments });
  const resultTexts = new ResultTexts(schema, shapes.fragmentNames);
  const results = new Map<string, Compiled>();

  /** The last round's result, if the text has at most moved: that needs new places, and no more. */
  function unchanged(definition: LinkedDefinition): Compiled | undefined {
    const before = state.previous.get(keyOf(definition));
    return before && isSame(before, definition, 'text') ? before : undefined;
  }

  function translate(definition: LinkedDefinition): CompiledOutput {
    const { node } = definition;
    const type = assertCompositeType(
      node.kind === Kind.FRAGMENT_DEFINITION
        ? schema.getType(node.typeCondition.name.value)
        : schema.getRootType(node.operation),
    );
    const shape = shapes.of(type, node.selectionSet);
    if (isTooLarge(shape)) throw new RangeError();
    const before = unchanged(definition)?.output;
    if (before) return { ...before, shape };
    const names = generatedNames(definition);
    const { enums, ...written } = resultType(shape, names.result, shapes.fragmentNames, schema);
    const sent = prepareDefinition(node, schema, fragments);
    const printed = {
      documentName: names.document,
      document: print(sent),
      spreads: [
        ...new Set(definition.spreads.map(({ name }) => `${stemOf(name.value)}FragmentDoc`)),
      ],
      resultType: written,
    };
    const variables = node.kind === Kind.OPERATION_DEFINITION ? node.variableDefinitions : [];
    const inputs = variables?.map((one) => assertInputType(typeFromAST(schema, one.type))) ?? [];
    const uses = [...enums, ...inputs.map((input) => getNamedType(input).name)];
    const spelt = isTooLargeToSpell(shape) ? resultDigest(shape) : resultTexts.of(type, shape);
    const fingerprint = fingerprintPart(sent, spelt, schema);
    return { shape, printed, uses, fingerprint };
  }

  function compile(definition: LinkedDefinition): Compiled {
    const before = unchanged(definition);
    if (before && isSame(before, definition, 'node')) return before;
    const { node, name, reaches, isBroken } = definition;
    const names = generatedNames(definition);
    const diagnostics: Diagnostic[] = [];
    let output: CompiledOutput | undefined;
    let operation: GraphqlOperation | undefined;
    try {
      if (before?.diagnostics.length !== 0) diagnostics.push(...validator.validate(definition));
      const reached = reaches.flatMap((each) => results.get(keyOf(each))?.output ?? []);
      const isSound = !isBroken && reached.length === reaches.length && !diagnostics.some(isError);
      output = isSound ? translate(definition) : undefined;
      if (output && node.kind === Kind.OPERATION_DEFINITION) {
        operation = toOperation(node, names, output, reached, state);
      }
    } catch (error) {
      if (!(error instanceof SelectionError || error instanceof RangeError)) throw error;
      diagnostics.push(
        error instanceof SelectionError ? error.diagnostic : tooLarge(name, placeOf(node)),
      );
    }
    return { ...definition, names, diagnostics, output, operation };
  }

  for (const definition of documents.definitions) {
    results.set(keyOf(definition), compile(definition));
  }
  state.previous = results;
  return [...results.values()];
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
