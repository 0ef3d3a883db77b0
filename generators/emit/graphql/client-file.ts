import type { GraphqlApi, GraphqlOperation } from '../../ir/graphql.js';
import { pascalCase, toIdentifier } from '../../ir/names.js';
import {
  call,
  code,
  declared,
  docComment,
  globalName,
  importedType,
  importedValue,
  literal,
  nothing,
  paragraphs,
  parentheses,
  property,
  runtimeType,
  runtimeValue,
  tallObject,
  tallObjectType,
  typeMember,
  type Code,
} from '../printer/index.js';
import type { ApiScope } from './api-scope.js';
import type { Conversions } from './conversions.js';
import { asCode, laidOutMember } from './laid-out.js';

const MAKERS = {
  read: code`client.query`,
  write: code`client.mutation`,
  stream: code`client.subscription`,
};

export function clientNames(api: string): Record<'type' | 'options' | 'create', string> {
  const type = `${toIdentifier(pascalCase(api))}Client`;
  return { type, options: `${type}Options`, create: `create${pascalCase(api)}Client` };
}

/** The client's interface, and the function that makes one. */
export function clientFile(api: GraphqlApi, conversions: Conversions, scope: ApiScope): Code {
  const names = clientNames(api.name);
  const operations = scope.file('operations');

  function signature({ operation }: GraphqlOperation): Code {
    const { method, kind, argumentsType, resultType, description } = operation;
    const mark = operation.arguments.fields.every(({ optional }) => optional) ? code`?` : nothing;
    const parameters = parentheses([
      code`variables${mark}: ${importedType(operations, argumentsType)}`,
      code`options?: ${runtimeType('CallOptions')}`,
    ]);
    const wrapper = globalName(kind === 'stream' ? 'AsyncIterable' : 'Promise');
    const type = code`${parameters} => ${wrapper}<${importedType(operations, resultType)}>`;
    return typeMember(method, type, { description });
  }

  function method({ operation, printed, request }: GraphqlOperation): Code {
    const settings = Object.entries({
      hash: request && literal(request.hash),
      variables: conversions.of(operation.arguments),
      result: conversions.of(operation.result),
    }).flatMap(([key, value]) => (value === undefined ? [] : [property(key, value)]));
    const document = importedValue(operations, printed.documentName);
    const maker = MAKERS[operation.kind];
    return property(
      operation.method,
      settings.length === 0
        ? call(maker, document)
        : code`${maker}(${document}, ${tallObject(settings)})`,
    );
  }

  const members = api.operations.map(({ key, read }) =>
    api.kept.get(`members ${key}`, () => ({
      signature: laidOutMember(signature(read()), 1),
      method: laidOutMember(method(read()), 2),
      plans: conversions.takeNamed(),
    })),
  );
  const [type, options] = [declared(names.type), declared(names.options)];
  const create = code`export function ${declared(names.create)}`;
  const hasOperations = api.operations.length > 0;
  return paragraphs([
    [
      docComment(`What \`${names.create}\` takes.`),
      code`export type ${options} = ${runtimeType('GraphqlClientOptions')};`,
    ],
    [
      docComment(`One method for each operation of the ${api.name} API.`),
      hasOperations
        ? code`export interface ${type} ${tallObjectType(members.map((each) => asCode(each.signature)))}`
        : code`export type ${type} = ${globalName('Record')}<never, never>;`,
    ],
    [
      docComment(`Makes a client for the ${api.name} API.`),
      hasOperations
        ? code`
            ${create}(options: ${options}): ${type} {
              const client = ${runtimeValue('createGraphqlClient')}(options${mayKeepDigits(api) ? code`, { keepsDigits: true }` : nothing});
              return ${tallObject(members.map((each) => asCode(each.method)))};
            }
          `
        : code`export const ${declared(names.create)}: (options: ${options}) => ${type} = () => ({});`,
    ],
    conversions.namedDeclarations(members.flatMap(({ plans }) => plans)),
    conversions.inputDeclarations(),
  ]);
}

/** A large integer may come as a `bigint` only if no scalar that can hold one is typed `number`. */
function mayKeepDigits({ usedTypes }: GraphqlApi): boolean {
  const kinds = usedTypes.map(({ shape }) => shape.kind);
  return kinds.includes('unknown') && !kinds.includes('number');
}
