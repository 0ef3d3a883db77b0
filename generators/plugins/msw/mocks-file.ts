import {
  code,
  declared,
  docComment,
  identifier,
  importedType,
  importedValue,
  literal,
  paragraphs,
  pascalCase,
  property,
  tallObject,
  toIdentifier,
  type Api,
  type Code,
  type Operation,
  type PluginContext,
} from '../api/index.js';
import { MOCKS, Recipes } from './recipes.js';

export function mockName({ method }: Operation): string {
  return toIdentifier(`${method}Mock`);
}

/** Each operation's mock is a declaration of its own, so that a bundler drops the unused ones. */
export function mocksFile(api: Api, warn: PluginContext['warn']): Code {
  const recipes = new Recipes(api);

  function mock(operation: Operation, name: string): Code {
    const { kind, result, stream, at } = operation;
    const problem = recipes.problemIn(result);
    if (problem !== undefined) {
      warn(`The mock of \`${name}\` cannot be valid: ${problem}.`, at, 'Give it an override.');
    }
    return tallObject([
      property('name', literal(name)),
      property('result', recipes.of(result)),
      kind === 'stream' ? property('streams', literal(true)) : [],
      stream ? property('stream', mock(stream, `${name}.stream`)) : [],
    ]);
  }

  const mocks = api.operations.map((operation) => {
    const { name, method, kind, argumentsType, resultType } = operation;
    const result = kind === 'stream' ? code`${resultType}[]` : resultType;
    const type = code`${importedType(MOCKS, 'Mock')}<${argumentsType}, ${result}>`;
    const value = mock(operation, api.protocol === 'graphql' ? name : method);
    return code`export const ${declared(mockName(operation))}: ${type} = ${value};`;
  });
  const table = tallObject(
    api.operations.map((one) => property(one.method, identifier(mockName(one)))),
  );
  const doc = docComment(
    'A client that sends nothing, and answers with the same data as the handlers.',
  );
  return paragraphs([
    ...recipes.declarations(),
    ...mocks,
    code`
      ${doc}export function ${declared(`create${pascalCase(api.name)}Mocks`)}(options?: ${importedType(MOCKS, 'MockOptions')}): ${api.clientType} {
        const mocks = ${table};
        return ${importedValue(MOCKS, 'mockClient')}<${api.clientType}>(mocks, options);
      }
    `,
  ]);
}
