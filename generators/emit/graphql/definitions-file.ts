import type { Shape } from '../../ir/api.js';
import type {
  GraphqlFragment,
  GraphqlOperation,
  Keyed,
  PrintedDefinition,
} from '../../ir/graphql.js';
import {
  array,
  code,
  declared,
  docComment,
  group,
  identifier,
  importedValue,
  indent,
  indentedTemplate,
  nothing,
  paragraphs,
  runtimeType,
  runtimeValue,
  softLine,
  spaceOrLine,
  userType,
  type Code,
} from '../printer/index.js';
import { innermost, type ApiScope } from './api-scope.js';
import { declareResult, variablesType } from './definition-type.js';

/** Each fragment's type and document. */
export function fragmentsFile(fragments: readonly Keyed<GraphqlFragment>[], scope: ApiScope): Code {
  const declare = ({ typeName, shape, description, printed }: GraphqlFragment): Code =>
    paragraphs([
      [docComment(description), declareResult(typeName, printed.resultType, scope)],
      document(printed, unconverted(typeName, shape, scope), code`unknown`, scope),
    ]);
  return paragraphs(
    fragments.map(({ key, read }) => scope.declaration(key, () => declare(read()))),
  );
}

/** Each operation's types and document. */
export function operationsFile(
  operations: readonly Keyed<GraphqlOperation>[],
  scope: ApiScope,
): Code {
  function declare({ operation, printed }: GraphqlOperation): Code {
    const { argumentsType, resultType, arguments: variables, result } = operation;
    return paragraphs([
      code`export type ${declared(argumentsType)} = ${variablesType(variables.fields, scope)};`,
      declareResult(resultType, printed.resultType, scope),
      document(
        printed,
        unconverted(resultType, result, scope),
        unconverted(argumentsType, variables, scope),
        scope,
      ),
    ]);
  }
  return paragraphs(
    operations.map(({ key, read }) => scope.declaration(key, () => declare(read()))),
  );
}

function document(
  printed: PrintedDefinition,
  result: Code,
  variables: Code,
  scope: ApiScope,
): Code {
  const types = group([indent([softLine, result, code`,`, spaceOrLine, variables]), softLine]);
  const fragments = printed.spreads.map((name) => importedValue(scope.file('fragments'), name));
  const rest = fragments.length === 0 ? nothing : code`, ${array(fragments)}`;
  const value = code`${runtimeValue('graphqlDocument')}(${indentedTemplate(printed.document)}${rest})`;
  return code`export const ${declared(printed.documentName)}: ${runtimeType('GraphqlDocument')}<${types}> = ${value};`;
}

/** Other clients take the documents too, and they convert no scalars. */
function unconverted(typeName: string, shape: Shape, scope: ApiScope): Code {
  const adapters = new Map<string, Code>();
  const seen = new Set([innermost(shape)]);
  for (const each of seen) {
    if (each.kind === 'ref') seen.add(scope.shapeOf(each.name));
    if (each.kind === 'union') for (const member of each.members) seen.add(member);
    if (each.kind === 'object') for (const field of each.fields) seen.add(innermost(field.shape));
    if (each.kind === 'custom') {
      adapters.set(JSON.stringify(each.adapter), code`typeof ${userType(each.adapter)}`);
    }
  }
  const isConverted = [...seen].some(({ kind }) => ['date', 'bigint', 'custom'].includes(kind));
  if (!isConverted) return identifier(typeName);
  const given = [...adapters.values()].map((type, index) => [index ? code` | ` : code`, `, type]);
  return code`${runtimeType('Unconverted')}<${identifier(typeName)}${given}>`;
}
