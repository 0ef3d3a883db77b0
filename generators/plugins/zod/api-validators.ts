import type { ApiIr, NamedShape, Operation } from '../../ir/api.js';
import { camelCase, toIdentifier } from '../../ir/names.js';
import { allShapes, TypeGraph } from '../../ir/type-graph.js';
import type { Emitted } from '../../emit/emitted.js';
import {
  code,
  declared,
  docComment,
  importedType,
  paragraphs,
  property,
  runtimeType,
  tallObject,
  type Code,
} from '../../emit/printer/index.js';
import { SelectionValidators } from './selection-validators.js';
import { ShapeValidators, validatorName } from './shape-validators.js';
import { z } from './zod.js';

/** TypeScript cannot write the declaration of an inferred type much larger than this. */
const LARGEST_INFERRED = 1500;

/** A schema for each type that the API exports, and a table of the schemas of its results. */
export function emitApiValidators(api: ApiIr): Emitted {
  const validators = new ShapeValidators(api);
  const named = declareNamed(api, validators);
  const selections = api.protocol === 'graphql' ? new SelectionValidators(api) : undefined;
  const results = api.operations.flatMap((operation) => {
    // Use the name that the client gives the operation in its logs and errors.
    const name = selections ? operation.name : operation.method;
    const stream = 'stream' in operation ? (operation.stream as Operation) : undefined;
    const entry = (key: string, { result }: Operation): Code =>
      property(key, (selections ?? validators).of(result));
    return stream
      ? [entry(name, operation), entry(`${name}.stream`, stream)]
      : [entry(name, operation)];
  });
  const table = declared(toIdentifier(`${camelCase(api.name)}Validators`));
  const doc = docComment('Give this to the client as `validators`, and it checks every result.');
  const body = paragraphs([
    ...named,
    ...(selections?.declarations ?? []),
    code`${doc}export const ${table}: ${runtimeType('Validators')} = ${tallObject(results)};`,
  ]);
  const sources = [...api.operations, ...api.types.filter(isExported)].map(({ at }) => at.path);
  return { files: [{ path: `apis/${api.name}/validators.ts`, sources, body }], exports: [] };
}

function isExported({ exportedAs }: NamedShape): boolean {
  return exportedAs !== undefined;
}

/**
 * Declares each schema after those that it uses. Its type is left to inference where possible,
 * because an annotation would hide methods such as `.pick`.
 */
function declareNamed(api: ApiIr, validators: ShapeValidators): Code[] {
  const graph = new TypeGraph(api.types.filter(isExported));
  const index = { generated: `apis/${api.name}/index.ts` };
  const sizes = new Map<string, number>();
  return graph.groups.flatMap((group) =>
    group.map((type) => {
      const { name, exportedAs = name, shape, description } = type;
      const size = allShapes(shape).reduce(
        (sum, inner) => sum + ((inner.kind === 'ref' && sizes.get(inner.name)) || 1),
        0,
      );
      const isRecursive = group.length > 1 || graph.uses(type).includes(type);
      const isOpaque = isRecursive || size > LARGEST_INFERRED;
      const annotation = isOpaque ? code`: ${z}.ZodType<${importedType(index, exportedAs)}>` : [];
      const schema = validators.of(shape);
      validators.declared.add(name);
      if (isOpaque) validators.opaque.add(name);
      else sizes.set(name, size);
      return code`${docComment(description)}export const ${declared(validatorName(type))}${annotation} = ${schema};`;
    }),
  );
}
