import {
  assertCompositeType,
  assertInputType,
  getNamedType,
  Kind,
  print,
  typeFromAST,
} from 'graphql';
import { isError, type Diagnostic } from '../diagnostics/diagnostic.js';
import type { KeptResults } from '../ir/kept-results.js';
import { once } from '../ir/once.js';
import type { Compiled, CompiledOutput, CompilerState } from './compiled.js';
import { digestOf } from './digest-of.js';
import { isTooLarge, tooLarge } from './documents/check-size.js';
import { DefinitionValidator } from './documents/definition-validator.js';
import type { LinkedDefinition, LinkedDocuments } from './documents/link-definitions.js';
import { prepareDefinition } from './documents/prepare-definition.js';
import { SelectionError, type SelectionShapes } from './documents/selection-shapes.js';
import { generatedNames, stemOf } from './generated-names.js';
import { placeOf } from './placed-source.js';
import { resultType } from './output/result-type.js';

/** What is kept of a definition that has no errors. */
interface Checked {
  readonly uses: readonly string[];
  readonly warnings: readonly Diagnostic[];
  /** The digest of the files that the warnings may point into. */
  readonly files: string;
}

/** Checks every definition, apart from those that `kept` knows to be valid. */
export function compileDefinitions(
  { definitions, fragments }: LinkedDocuments,
  state: CompilerState,
  shapes: SelectionShapes,
  kept: KeptResults,
): Compiled[] {
  const schema = state.resultSchema;
  const validator = new DefinitionValidator(state.schema, fragments.values());
  const fragmentOutputs = new Map<string, CompiledOutput | undefined>();

  function translate(
    definition: LinkedDefinition,
    key: string,
    reached: readonly CompiledOutput[],
    checked: Checked | undefined,
  ): CompiledOutput {
    const { node, spreads } = definition;
    const names = generatedNames(definition);
    const type = assertCompositeType(
      node.kind === Kind.FRAGMENT_DEFINITION
        ? schema.getType(node.typeCondition.name.value)
        : schema.getRootType(node.operation),
    );
    const shape = once(() => shapes.of(type, node.selectionSet));
    const sent = once(() => prepareDefinition(node, schema, fragments));
    const written = once(() => resultType(shape(), names.result, shapes.fragmentNames, schema));
    const printed = once(() => ({
      documentName: names.document,
      document: print(sent()),
      spreads: [...new Set(spreads.map(({ name }) => `${stemOf(name.value)}FragmentDoc`))],
      resultType: written(),
    }));
    const lazy = { key, reached, type, shape, sent, printed };
    if (checked) return { ...lazy, uses: checked.uses };
    if (isTooLarge(shape())) throw new RangeError();
    const variables = node.kind === Kind.OPERATION_DEFINITION ? node.variableDefinitions : [];
    const inputs = variables?.map((one) => assertInputType(typeFromAST(schema, one.type))) ?? [];
    return { ...lazy, uses: [...written().enums, ...inputs.map((one) => getNamedType(one).name)] };
  }

  function compile(definition: LinkedDefinition): Compiled {
    const { node, name, text, reaches, isBroken } = definition;
    const reached = reaches.flatMap((each) => fragmentOutputs.get(each.name) ?? []);
    const isWhole = !isBroken && reached.length === reaches.length;
    const key = digestOf([text, ...reached.map((each) => each.key)]);
    const checked = isWhole ? kept.find<Checked>(`checked ${key}`) : undefined;
    const files = once(() => digestOf([definition, ...reaches].map((each) => each.fileDigest)));
    const holds = checked && (checked.warnings.length === 0 || checked.files === files());
    const diagnostics = holds ? [...checked.warnings] : [];
    let output: CompiledOutput | undefined;
    try {
      if (!holds) diagnostics.push(...validator.validate(definition));
      if (isWhole && !diagnostics.some(isError))
        output = translate(definition, key, reached, checked);
    } catch (error) {
      if (!(error instanceof SelectionError || error instanceof RangeError)) throw error;
      diagnostics.push(
        error instanceof SelectionError ? error.diagnostic : tooLarge(name, placeOf(node)),
      );
    }
    if (output && !holds) {
      const where = diagnostics.length === 0 ? '' : files();
      kept.keep<Checked>(`checked ${key}`, {
        uses: output.uses,
        warnings: diagnostics,
        files: where,
      });
    }
    if (node.kind === Kind.FRAGMENT_DEFINITION) fragmentOutputs.set(name, output);
    return { ...definition, names: generatedNames(definition), diagnostics, output };
  }

  return definitions.map(compile);
}
