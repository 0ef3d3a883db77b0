import {
  array,
  call,
  code,
  data,
  declared,
  docComment,
  identifier,
  importedType,
  importedValue,
  literal,
  member,
  paragraphs,
  pascalCase,
  tallObjectType,
  toIdentifier,
  typeMember,
  type Api,
  type Code,
  type Operation,
} from '../api/index.js';
import { mockName } from './mocks-file.js';

const RUNTIME = { package: 'tenon-codegen/msw' };
const HANDLER = importedType({ package: 'msw' }, 'HttpHandler');
const OPTIONS = importedType(RUNTIME, 'HandlerOptions');

/** A function for each operation's handler, and one that gives them all. */
export function handlersFile(api: Api, mocksPath: string): Code {
  const stem = pascalCase(api.name);
  const overrides = declared(toIdentifier(`${stem}Overrides`));
  const override = importedType(
    RUNTIME,
    api.protocol === 'graphql' ? 'GraphqlOverride' : 'HttpOverride',
  );
  const mockOf = (one: Operation): Code => importedValue({ generated: mocksPath }, mockName(one));
  const members = api.operations.map((one) =>
    typeMember(one.method, code`${override}<typeof ${mockOf(one)}>`, { optional: true }),
  );
  const handlers = api.operations.map((operation) => {
    const route = routeOf(operation);
    const maker = importedValue(RUNTIME, route ? 'httpHandler' : 'graphqlHandler');
    const type = code`${overrides}[${literal(operation.method)}]`;
    const head = call(
      declared(handlerName(operation)),
      code`options: ${OPTIONS}`,
      code`override?: ${type}`,
    );
    return code`
      export function ${head}: ${HANDLER} {
        return ${call(maker, mockOf(operation), route ?? [], code`options`, code`override`)};
      }
    `;
  });
  const all = api.operations
    .toSorted(bySpecificity)
    .map((one) =>
      call(identifier(handlerName(one)), code`options`, member(code`overrides`, one.method)),
    );
  const name = declared(`create${stem}Handlers`);
  const parameter = code`options: ${OPTIONS} & { readonly overrides?: ${overrides} }`;
  if (all.length === 0)
    return code`export const ${name}: (options: ${OPTIONS}) => ${HANDLER}[] = () => [];`;
  return paragraphs([
    code`export interface ${overrides} ${tallObjectType(members)}`,
    ...handlers,
    code`
      ${docComment(`A handler for every operation of the ${api.name} API.`)}export function ${call(name, parameter)}: ${HANDLER}[] {
        const overrides: ${overrides} = { ...options.overrides };
        return ${array(all)};
      }
    `,
  ]);
}

function handlerName({ method }: Operation): string {
  return toIdentifier(`${method}Handler`);
}

function routeOf({ http, stream }: Operation): Code | undefined {
  if (http === undefined) return undefined;
  const { method, path, spans, responses } = http;
  const isUsual = JSON.stringify(responses) === '[{"status":200,"format":"json"}]';
  return data({
    method,
    path,
    spans: spans.length > 0 ? spans : undefined,
    responses: isUsual ? undefined : responses,
    stream: stream?.http?.responses,
  });
}

/** MSW takes the first handler that matches, so `/users/me` must come before `/users/{id}`. */
function bySpecificity(left: Operation, right: Operation): number {
  const [first, second] = [rankOf(left), rankOf(right)];
  return Number(first > second) - Number(first < second);
}

function rankOf({ http }: Operation): string {
  const [path = '', query] = http?.path.split('?') ?? [];
  const segments = path.split('/').map((segment) => {
    if (http?.spans.some((name) => segment.includes(`{${name}}`))) return 3;
    return segment.includes('{') ? (/^\{[^}]*\}$/.test(segment) ? 2 : 1) : 0;
  });
  return `${segments.join('')}${query === undefined ? 5 : 4}`;
}
