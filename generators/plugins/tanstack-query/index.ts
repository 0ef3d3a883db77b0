import {
  code,
  declared,
  definePlugin,
  docComment,
  importedType,
  importedValue,
  literal,
  paragraphs,
  pascalCase,
  tallObjectType,
  toIdentifier,
  typeMember,
  type Api,
  type Code,
  type Operation,
} from '../api/index.js';

const RUNTIME = { package: 'tenon-codegen/tanstack-query' };

export const tanstackQueryPlugin = definePlugin({
  name: 'tanstack-query',
  generate({ project, emit }) {
    for (const api of project.apis) {
      const body = paragraphs([factories(api, 'read'), factories(api, 'write')]);
      const sources = api.operations.map(({ at }) => at.path);
      emit(`apis/${api.name}/tanstack-query.ts`, body, sources);
    }
  },
});

/** Only the types name each operation, so one that an app does not use adds nothing to its bundle. */
function factories(api: Api, kind: 'read' | 'write'): Code {
  const [noun, factory] = kind === 'read' ? ['Queries', 'Query'] : ['Mutations', 'Mutation'];
  const stem = `${pascalCase(api.name)}${noun}`;
  const type = declared(toIdentifier(stem));
  const member = (operation: Operation): Code => {
    const { method, argumentsType, resultType, description } = operation;
    const isOptional = operation.arguments.every(({ optional }) => optional);
    const given = isOptional ? code`${argumentsType} | void` : argumentsType;
    const made = code`${importedType(RUNTIME, `${factory}Factory`)}<${given}, ${resultType}>`;
    return typeMember(method, made, { description });
  };
  const members = api.operations.filter((operation) => operation.kind === kind).map(member);
  const doc = docComment(`TanStack Query's options for each ${kind} of the ${api.name} API.`);
  return code`
    export type ${type} = ${members.length > 0 ? tallObjectType(members) : code`Record<never, never>`};

    ${doc}export function ${declared(`create${stem}`)}(client: ${api.clientType}, scope = ${literal(api.name)}): ${type} {
      return ${importedValue(RUNTIME, `create${noun}`)}(client, scope);
    }
  `;
}
