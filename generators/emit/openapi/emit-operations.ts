import type { ErrorResponse, OpenapiIr, Schema, SchemaField } from '../../ir/openapi.js';
import {
  code,
  declared,
  docComment,
  identifier,
  literal,
  paragraphs,
  runtimeType,
  tallObjectType,
  trusted,
  typeMember,
  union,
  type Code,
} from '../printer/index.js';
import { KEYWORDS, orNull } from '../types/shape-type.js';
import type { SchemaTypes } from './schema-types.js';

const ERROR_CLASSES = [3, 4, 5];

/** The types of each operation's arguments, result and failures. */
export function emitOperations(api: OpenapiIr, errorsType: string, types: SchemaTypes): Code {
  const headerTypes = new Map<string, string>();
  const declarations = api.operations.flatMap((operation) => [
    types.declaration(operation.argumentsType, operation.arguments),
    types.declaration(operation.resultType, operation.result),
    operation.stream ? types.declaration(operation.stream.resultType, operation.stream.result) : [],
    operation.otherArguments
      ? types.declaration(operation.otherArguments.type, operation.otherArguments.shape)
      : [],
    operation.headersType
      ? declareHeaders(operation.headersType, operation.responseHeaders, headerTypes)
      : [],
  ]);
  const failures = api.operations
    .filter(({ errors }) => errors.length > 0)
    .map(({ method, errors }) => typeMember(method, failuresOf(errors, types)));
  if (failures.length === 0) return paragraphs(declarations);
  const doc = docComment('The failures that each method declares.');
  const errors = code`${doc}export interface ${declared(errorsType)} ${tallObjectType(failures)}`;
  return paragraphs([...declarations, errors]);
}

/**
 * What `headers.get` gives for each name, which is text whatever the schema's type. Most operations
 * repeat the same headers, so `earlier` has the name of each set that is already written.
 */
function declareHeaders(
  name: string,
  headers: readonly SchemaField[],
  earlier: Map<string, string>,
): Code {
  const spelling = JSON.stringify(
    headers.map((one) => [one.key, one.shape, one.optional, one.description]),
  );
  const twin = earlier.get(spelling);
  if (twin !== undefined) return code`export type ${declared(name)} = ${identifier(twin)};`;
  earlier.set(spelling, name);
  const members = headers.map(({ key, shape, optional, description }) => {
    const text = shape.kind === 'number' ? trusted('`${number}`') : KEYWORDS.string;
    const values = shape.kind === 'enum' ? shape.values.map(literal) : [text];
    return typeMember(key, union(optional ? orNull(values) : values), { description });
  });
  return code`export interface ${declared(name)} ${tallObjectType(members)}`;
}

/** Statuses that share a body share a member. */
function failuresOf(errors: readonly ErrorResponse[], types: SchemaTypes): Code {
  const byBody = new Map<unknown, { body: Schema; statuses: Code[] }>();
  for (const { status, body } of errors) {
    const key = body.kind === 'ref' ? `#${body.name}` : body.kind === 'void' ? body.kind : body;
    const member = byBody.get(key) ?? { body, statuses: [] };
    byBody.set(key, member);
    member.statuses.push(statusType(status, errors));
  }
  return union(
    [...byBody.values()].map(({ body, statuses }) => {
      // The error keeps whatever came, even where no body is declared.
      const bodyType = types.type(body.kind === 'void' ? { kind: 'unknown' } : body);
      return code`${runtimeType('HttpError')}<${union(statuses)}, ${bodyType}>`;
    }),
  );
}

/** A range leaves out the statuses that are declared by themselves, so that `status` narrows. */
function statusType(status: string, errors: readonly ErrorResponse[]): Code {
  if (/^\d+$/.test(status)) return literal(Number(status));
  const all = errors.map((error) => error.status);
  const classes =
    status === 'default'
      ? ERROR_CLASSES.filter((digit) => !all.includes(`${digit}XX`))
      : [Number(status[0])];
  const except = all.map(Number).filter((exact) => classes.includes(Math.floor(exact / 100)));
  const tail = except.length === 0 ? [] : code`, ${union(except.map(literal))}`;
  return code`${runtimeType('StatusIn')}<${union(classes.map(literal))}${tail}>`;
}
