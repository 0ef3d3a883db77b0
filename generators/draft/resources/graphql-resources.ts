import { isInterfaceType, isObjectType, isRequiredArgument, type GraphQLSchema } from 'graphql';
import type { SchemaShapes } from '../../graphql/schema/schema-shapes.js';
import type { ApiIr, Endpoint, Field, ObjectShape } from '../../ir/api.js';
import { caseless, pascalCase, words } from '../../ir/names.js';
import { coreOf } from '../../ir/shapes.js';
import { plural } from '../guess/nouns.js';
import {
  fieldsOf,
  findList,
  findOne,
  idField,
  isScalar,
  nounOf,
  objectTypes,
} from './envelopes.js';
import type { Found, Parameter, Resource, Role, Route } from './resource.js';

const VERBS: readonly (readonly [Role, RegExp])[] = [
  ['create', /^(create|add|new|insert|post)$/],
  ['update', /^(update|edit|patch|modify)$/],
  ['remove', /^(delete|remove|destroy)$/],
];
const FILLER =
  /^(get|find|fetch|list|all|query|one|by|pk|id|for|page|connection|collection|paginated)$/;
const PAGING =
  /^(first|last|after|before|page|size|limit|offset|skip|take|cursor|perpage|pagesize|count)$/;

export interface GraphqlSource {
  readonly api: ApiIr;
  readonly schema: GraphQLSchema;
  readonly shapes: SchemaShapes;
}

/** A type's root fields, and the lists of it that lie one field below a root field. */
export function graphqlResources(source: GraphqlSource): Resource[] {
  const { api } = source;
  const queries = api.endpoints.filter(({ kind }) => kind === 'read').sort(byDeprecation);
  const reads = queries.flatMap((endpoint) => readAt(endpoint, undefined, source) ?? []);
  const nested = queries.flatMap((endpoint) => {
    const [holder, other] = objectTypes(endpoint.result, api);
    if (!holder || other || reads.some((own) => own.endpoint === endpoint && own.role === 'list'))
      return [];
    return holder.shape.fields.flatMap((field) => readAt(endpoint, field, source) ?? []);
  });
  const byType = new Map<string, Route[]>();
  const add = (name: string, route: Route): unknown =>
    byType.set(name, [...(byType.get(name) ?? []), route]);
  for (const route of reads) add(typeOf(route), route);
  // A field below a root field is used only for what no root field gives.
  for (const route of nested.sort((left, right) => fit(right) - fit(left))) {
    if (!byType.get(typeOf(route))?.some(({ role }) => role === route.role))
      add(typeOf(route), route);
  }
  const names = [...byType.keys()];
  for (const endpoint of api.endpoints.filter(({ kind }) => kind === 'write').sort(byDeprecation)) {
    const [name, route] = writeAt(endpoint, names, byType, api) ?? [];
    if (name !== undefined && route) add(name, route);
  }
  return [...byType].map(([name, routes]) => {
    const all = [
      ...routes,
      ...(routes.some(({ role }) => role === 'byId') ? [] : throughNode(name, routes, source)),
    ];
    return {
      id: name,
      noun: name,
      routes: all.sort((left, right) => fit(right) - fit(left)),
      weight: 0,
    };
  });
}

function byDeprecation(left: Endpoint, right: Endpoint): number {
  const [a = 0, b = 0] = [left, right].map(({ description = '' }) =>
    Number(description.includes('@deprecated')),
  );
  return a - b;
}

function typeOf({ found }: Route): string {
  return found?.types[0].name ?? '';
}

function fieldName({ route }: Endpoint): string {
  return route.replace(/^\w+\./, '');
}

function subject(name: string): string {
  return words(name)
    .filter((word) => !FILLER.test(word.toLowerCase()))
    .join('_');
}

/** How likely a route is to be the usual one of its role: `issues` is, before `pinnedIssues`. */
function fit(route: Route): number {
  const own = nounOf(subject(route.nested ?? fieldName(route.endpoint)));
  const type = nounOf(typeOf(route));
  // Hasura has `update_notes_by_pk` for one row beside `update_notes` for many.
  if (route.endpoint.kind === 'write')
    return (route.role === 'create' ? route.found : route.item) ? 0 : -1;
  const isDeprecated = route.endpoint.description?.includes('@deprecated') ?? false;
  return (own === type ? 2 : type.endsWith(own) ? 1 : 0) - (isDeprecated ? 2.5 : 0);
}

function parameter({ key, shape }: Field, noun: string, resource?: string, prefix = ''): Parameter {
  return {
    path: prefix + key,
    name: key,
    shape,
    noun,
    ...(resource !== undefined && { resource }),
  };
}

/** The arguments that name something: those that are required, or else an optional `id`. */
function naming(fields: readonly Field[], api: ApiIr, mayBeOptional: boolean): Field[] {
  const scalars = fields.filter(
    ({ key, shape }) => isScalar(shape, api) && !PAGING.test(caseless(key)),
  );
  const required = scalars.filter(
    ({ optional, shape }) => !optional && coreOf(shape, api).type.kind !== 'enum',
  );
  return required.length > 0 || !mayBeOptional
    ? required
    : scalars.filter(({ key }) => key === 'id');
}

/** The variables of a field below a root field. One whose name the root field has takes a prefix. */
export function nestedVariable(endpoint: Endpoint, field: string, argument: string): string {
  const isTaken = endpoint.arguments.fields.some(({ key }) => key === argument);
  return isTaken ? field + pascalCase(argument) : argument;
}

/** The arguments of a route's operation. */
export function argumentsOf(
  { endpoint, nested }: Pick<Route, 'endpoint' | 'nested'>,
  { api, schema, shapes }: GraphqlSource,
): ObjectShape {
  const holder = schema.getType(coreOf(endpoint.result, api).names[0] ?? '');
  if (nested === undefined || !(isObjectType(holder) || isInterfaceType(holder)))
    return endpoint.arguments;
  const own = (holder.getFields()[nested]?.args ?? []).map((argument): Field => {
    const key = nestedVariable(endpoint, nested, argument.name);
    return {
      key,
      name: key,
      shape: shapes.use(argument.type),
      optional: !isRequiredArgument(argument),
      at: endpoint.at,
    };
  });
  return { kind: 'object', fields: [...endpoint.arguments.fields, ...own] };
}

function readAt(
  endpoint: Endpoint,
  field: Field | undefined,
  source: GraphqlSource,
): Route | undefined {
  const { api, schema } = source;
  if (field?.description?.includes('@deprecated')) return undefined;
  const [root, result] = [fieldName(endpoint), field?.shape ?? endpoint.result];
  const name = field?.key ?? root;
  const noun = nounOf(subject(name));
  const listed = findList(result, noun, api);
  const found = listed ?? findOne(result, noun, [], api);
  const [type, other] = found?.types ?? [];
  if (!found || !type?.name || other || !isObjectType(schema.getType(type.name))) return undefined;
  if (!idField(type.shape, [type.name], api)) return undefined;

  const nested = field && { nested: field.key };
  const all = argumentsOf({ endpoint, ...nested }, source).fields;
  const holder = coreOf(endpoint.result, api).names[0] ?? '';
  const outer = field ? naming(endpoint.arguments.fields, api, true) : [];
  const own = naming(field ? all.slice(endpoint.arguments.fields.length) : all, api, !listed);
  const item = listed ? undefined : own.pop();
  if (!listed && item === undefined) return undefined;
  const scope = [
    ...outer.map((one, index) =>
      parameter(one, holder, index === outer.length - 1 ? holder : undefined),
    ),
    ...own.map((one) => parameter(one, '', parentNamed(one.key, api))),
  ];
  const prefix = field ? [root, field.key] : [root];
  return {
    role: listed ? 'list' : 'byId',
    endpoint,
    operation: pascalCase(prefix.join(' ')),
    scope,
    item: item && parameter(item, type.name),
    found: under(prefix, found),
    ...nested,
  };
}

/** The type that an argument such as `issueId` names. */
function parentNamed(argument: string, api: ApiIr): string | undefined {
  const noun = /^(.+)id$/.exec(caseless(argument))?.[1];
  return noun && api.types.find(({ name }) => caseless(name) === noun)?.name;
}

function under(prefix: readonly string[], { path, items, types }: Found): Found {
  return { path: [...prefix, ...path], ...(items && { items: [...prefix, ...items] }), types };
}

/** Relay's `node(id:)` opens any row that has no field of its own. */
function throughNode(
  name: string,
  [first]: readonly Route[],
  { api, schema }: GraphqlSource,
): Route[] {
  const endpoint = api.endpoints.find(({ route }) => route === 'query.node');
  const [id] = endpoint?.arguments.fields ?? [];
  const type = schema.getType(name);
  const node = endpoint && coreOf(endpoint.result, api).names[0];
  if (!endpoint || !id || !first?.found || !isObjectType(type)) return [];
  if (!type.getInterfaces().some((own) => own.name === node)) return [];
  const found = { path: ['node'], types: first.found.types };
  return [
    {
      role: 'byId',
      endpoint,
      operation: `${pascalCase(name)}ById`,
      scope: [],
      item: parameter(id, name),
      found,
    },
  ];
}

/** A mutation's type and role. Only a plain name, such as `deleteIssue`, is trusted with rows. */
function writeAt(
  endpoint: Endpoint,
  names: readonly string[],
  reads: ReadonlyMap<string, readonly Route[]>,
  api: ApiIr,
): [string, Route] | undefined {
  const root = fieldName(endpoint);
  const parts = words(root)
    .map((word) => word.toLowerCase())
    .filter((word) => !/^(one|by|pk|id)$/.test(word));
  const [verbRole, verb] =
    VERBS.find(([, pattern]) =>
      [parts[0], parts.at(-1)].some((word) => pattern.test(word ?? '')),
    ) ?? [];
  const rest = parts.filter((word) => !verb?.test(word)).join('');
  const exact =
    names.find((name) => caseless(name) === rest) ?? names.find((name) => nounOf(name) === rest);
  const found = findOne(
    endpoint.result,
    exact ? nounOf(exact) : rest,
    exact ? [exact] : names,
    api,
  );
  const returned = names.find((name) => found?.types.some((type) => type.name === name));
  const name = exact ?? (returned && rest !== caseless(plural(returned)) ? returned : undefined);
  if (name === undefined) return undefined;
  const isPlain = exact !== undefined || caseless(name).endsWith(rest);
  if (!isPlain && !rest.includes(caseless(name))) return undefined;

  const leaves = endpoint.arguments.fields.flatMap((field) =>
    isScalar(field.shape, api)
      ? [parameter(field, name)]
      : fieldsOf(field.shape, api)
          .filter(({ shape }) => isScalar(shape, api))
          .map((own) => parameter(own, name, undefined, `${field.key}.`)),
  );
  const named = (wanted: string): Parameter | undefined =>
    leaves.find((leaf) => caseless(leaf.name) === caseless(wanted));
  const byId = reads.get(name)?.find(({ role }) => role === 'byId');
  const list = reads.get(name)?.find(({ role }) => role === 'list');
  const role = (isPlain && verbRole) || 'other';
  const id =
    role === 'create' ? undefined : (named(`${name}Id`) ?? named(`${rest}Id`) ?? named('id'));
  const item = role === 'create' ? undefined : (id ?? (byId?.item && named(byId.item.name)));
  const scope = (id ? [] : ((role === 'create' ? list : byId)?.scope ?? [])).flatMap((parent) => {
    const leaf =
      named(parent.noun + pascalCase(parent.name)) ??
      (parent.noun && /^(id|name)$/.test(parent.name) ? undefined : named(parent.name));
    return leaf ? [{ ...parent, path: leaf.path, shape: leaf.shape }] : [];
  });
  const type = found?.types.find((own) => own.name === name);
  const own = found && type && under([root], { path: found.path, types: [type] });
  return [name, { role, endpoint, operation: pascalCase(root), scope, item, found: own }];
}
