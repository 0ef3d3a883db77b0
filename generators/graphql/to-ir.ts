import { Kind } from 'graphql';
import type { ApiIr, NamedShape, Operation, Shape } from '../ir/api.js';
import { toIdentifier } from '../ir/names.js';
import { isTooLargeToSpell } from '../ir/selection-size.js';
import type { Compiled, CompiledOutput, CompilerState } from './compiled.js';
import { fingerprintPart, fingerprintV1, type FingerprintPart } from './fingerprint-v1/index.js';
import { resultDigest } from './fingerprint-v1/result-digest.js';
import { ResultTexts } from './fingerprint-v1/result-texts.js';
import { toOperation } from './to-operation.js';

/**
 * The valid operations as IR. A fingerprint can depend on the definitions before it, so all of them
 * are spelt each time, and in order.
 */
export function toOperations(
  compiled: readonly Compiled[],
  fragmentNames: ReadonlyMap<Shape, string>,
  state: CompilerState,
): Operation[] {
  const resultTexts = new ResultTexts(state.resultSchema, fragmentNames);
  const parts = new Map<CompiledOutput, FingerprintPart>();
  return compiled.flatMap(({ node, names, output }) => {
    if (output === undefined) return [];
    const shape = output.shape();
    const spelt = isTooLargeToSpell(shape)
      ? resultDigest(shape)
      : resultTexts.of(output.type, shape);
    parts.set(output, fingerprintPart(output.sent(), spelt, state.resultSchema));
    if (node.kind !== Kind.OPERATION_DEFINITION) return [];
    const all = [output, ...output.reached].flatMap((each) => parts.get(each) ?? []);
    return { ...toOperation(node, names, output, state), fingerprint: fingerprintV1(all, state) };
  });
}

/** The schema's types, with the names under which the output exports those that are used. */
export function toTypes(used: readonly NamedShape[], state: CompilerState): ApiIr['types'] {
  const exported = new Set(used);
  return state.schemaShapes.types.map((type) =>
    exported.has(type) ? { ...type, exportedAs: toIdentifier(type.name) } : type,
  );
}
