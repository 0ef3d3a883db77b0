import { pascalCase } from '../../ir/names.js';
import { clientNames, type HttpOperation, type OpenapiIr } from '../../ir/openapi.js';
import {
  code,
  declared,
  docComment,
  globalName,
  importedType,
  importedValue,
  literal,
  paragraphs,
  parentheses,
  runtimeType,
  runtimeValue,
  tallObjectType,
  typeKey,
  union,
  type Code,
  type ModuleRef,
} from '../printer/index.js';
import { docOf } from './schema-types.js';

interface Modules {
  readonly operations: ModuleRef;
  readonly routes: ModuleRef;
}

/** The client's type, its options, the function that makes one and the guard for its errors. */
export function emitClient(api: OpenapiIr, modules: Modules): Code {
  const names = clientNames(pascalCase(api.name));
  const [client, options] = [declared(names.client), declared(names.options)];
  const routes = importedValue(modules.routes, 'routes');
  const methods = api.operations.map((operation) => methodOf(operation, modules.operations));
  const body = methods.length === 0 ? undefined : tallObjectType(methods);
  const errors = importedType(modules.operations, names.errors);
  const guard = code`
    /** Whether \`method\` threw this error, with a status and a kind of body that it declares. */
    export function ${declared(names.isError)}<Method extends keyof ${errors}>(
      error: unknown,
      method: Method,
    ): error is ${errors}[Method] {
      return ${runtimeValue('isDeclaredError')}(error, ${routes}.operations[method]);
    }
  `;
  return paragraphs([
    code`${docComment(...optionNotes(api))}export type ${options} = ${optionsType(api)};`,
    body === undefined
      ? code`export type ${client} = ${globalName('Record')}<never, never>;`
      : code`${docComment(api.title)}export interface ${client} ${body}`,
    code`
      export function ${declared(names.create)}(options: ${options}): ${client} {
        return ${runtimeValue('createOpenapiClient')}(${routes}, options);
      }
    `,
    api.operations.some((operation) => operation.errors.length > 0) ? guard : [],
  ]);
}

function methodOf(operation: HttpOperation, module: ModuleRef): Code {
  const { method, route, deprecated, stream, otherArguments } = operation;
  const description = [operation.description, `\`${route.method} ${route.path}\``]
    .filter(Boolean)
    .join('\n\n');
  const doc = docOf({ description, ...(deprecated && { deprecated }) });
  // Bare, that name would declare a constructor.
  const key = method === 'new' ? literal(method) : typeKey(method);
  const signature = signatureOf(operation, module);
  if (stream === undefined) return [doc, key, signature];
  const streamDoc = docComment('Asks for the answer as a stream.');
  const streaming = code`${streamDoc}stream${signatureOf({ ...stream, ...(otherArguments && { otherArguments }) }, module)}`;
  return code`${doc}${key}: ${tallObjectType([signature, streaming])}`;
}

function signatureOf(operation: HttpOperation, module: ModuleRef): Code {
  const isOptional = operation.arguments.fields.every(({ optional }) => optional);
  const { otherArguments, headersType } = operation;
  const own = importedType(module, operation.argumentsType);
  const argumentsType = otherArguments
    ? code`${own} | ${importedType(module, otherArguments.type)}`
    : own;
  const options = headersType
    ? code`${runtimeType('CallOptionsFor')}<${importedType(module, headersType)}>`
    : runtimeType('CallOptions');
  const parameters = parentheses([
    isOptional ? code`args?: ${argumentsType}` : code`args: ${argumentsType}`,
    code`options?: ${options}`,
  ]);
  const wrapper = globalName(operation.kind === 'stream' ? 'AsyncIterable' : 'Promise');
  return code`${parameters}: ${wrapper}<${importedType(module, operation.resultType)}>`;
}

function optionsType({ securitySchemes }: OpenapiIr): Code {
  const keys = securitySchemes.filter(({ kind }) => kind === 'apiKey');
  if (keys.length === 0) return runtimeType('ClientOptions');
  const names = union(keys.map(({ scheme }) => literal(scheme)));
  return code`${runtimeType('ClientOptionsWithKeys')}<${names}>`;
}

function optionNotes({ servers }: OpenapiIr): string[] {
  return servers.length === 0 ? [] : [`For \`url\`, the description names ${servers.join(', ')}.`];
}
