import {
  camelCase,
  code,
  declared,
  docComment,
  importedType,
  paragraphs,
  property,
  tallObject,
  toIdentifier,
  type Api,
  type Code,
  type Operation,
  type Shape,
} from '../api/index.js';
import { innerShapes } from '../shapes.js';
import { SelectionValidators } from './selection-validators.js';
import { ShapeValidators, validatorName } from './shape-validators.js';
import { z } from './zod.js';

/** TypeScript cannot write the declaration of an inferred type much larger than this. */
const LARGEST_INFERRED = 1500;

/** A schema for each type that the API exports, and a table of the schemas of its results. */
export function apiValidators(api: Api, statesTypes: boolean): Code {
  const validators = new ShapeValidators(api);
  const named = declareNamed(api, validators, statesTypes);
  const selections = api.protocol === 'graphql' ? new SelectionValidators(api) : undefined;
  const results = api.operations.flatMap((operation) => {
    // Use the name that the client gives the operation in its logs and errors.
    const name = selections ? operation.name : operation.method;
    const { stream } = operation;
    const entry = (key: string, { result }: Operation): Code =>
      property(key, (selections ?? validators).of(result));
    return stream
      ? [entry(name, operation), entry(`${name}.stream`, stream)]
      : [entry(name, operation)];
  });
  const table = declared(toIdentifier(`${camelCase(api.name)}Validators`));
  const doc = docComment('Give this to the client as `validators`, and it checks every result.');
  const type = importedType({ package: 'tenon-codegen/runtime/v1' }, 'Validators');
  return paragraphs([
    ...named,
    ...(selections?.declarations ?? []),
    code`${doc}export const ${table}: ${type} = ${tallObject(results)};`,
  ]);
}

/**
 * Declares each schema after those that it uses. Its type is left to inference where possible,
 * because an annotation would hide methods such as `.pick`.
 */
function declareNamed(api: Api, validators: ShapeValidators, statesTypes: boolean): Code[] {
  const sizes = new Map<string, number>();
  const sizeOf = (shape: Shape): number =>
    shape.kind === 'ref'
      ? (sizes.get(shape.name) ?? 1)
      : innerShapes(shape).reduce((sum, inner) => sum + sizeOf(inner), 1);
  return api.types.map((named) => {
    const { name, type, shape, isRecursive, description } = named;
    const size = sizeOf(shape);
    const isOpaque = statesTypes || isRecursive || size > LARGEST_INFERRED;
    const annotation = isOpaque ? code`: ${z}.ZodType<${type}>` : [];
    const schema = validators.of(shape);
    validators.declared.add(name);
    if (isOpaque) validators.opaque.add(name);
    else sizes.set(name, size);
    return code`${docComment(description)}export const ${declared(validatorName(named))}${annotation} = ${schema};`;
  });
}
