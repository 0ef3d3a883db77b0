import {
  getNamedType,
  getNullableType,
  isAbstractType,
  isCompositeType,
  isLeafType,
  isListType,
  isRequiredArgument,
  isUnionType,
  type GraphQLArgument,
  type GraphQLField,
  type GraphQLNamedType,
  type GraphQLSchema,
} from 'graphql';
import { nestedVariable } from '../resources/graphql-resources.js';
import type { Route } from '../resources/resource.js';

type Field = GraphQLField<unknown, unknown>;

const LABEL = /^(id|name|title|login|username|slug|key|color)$/;
const PAGE_ARGUMENT = /^(first|last|after|limit|offset|page)$/;
const ASIDE = /^(pageInfo|info|meta|pagination|paging)$|errors?$/i;
const DEEPEST_VALUE = 2;
const WIDTH = 100;

function fieldsOf(type: GraphQLNamedType | undefined | null): Field[] {
  const fields = type && isCompositeType(type) && !isUnionType(type) ? type.getFields() : {};
  return Object.values(fields);
}

function isFree(field: Field): boolean {
  return field.deprecationReason == null && !field.args.some(isRequiredArgument);
}

function block(head: string, lines: readonly string[]): string {
  return `${head} {\n${lines.join('\n').replace(/^/gm, '  ')}\n}`;
}

/**
 * What a row's fragment selects of a field. Another entity gives its id and its label, and a list
 * that comes in pages gives nothing: it needs an entry of its own.
 */
export function fieldSelection(field: Field, depth = 0): string | undefined {
  const type = getNamedType(field.type);
  if (!isFree(field)) return undefined;
  if (isLeafType(type)) return field.name;
  const fields = fieldsOf(type);
  const isPaged =
    field.args.some(({ name }) => PAGE_ARGUMENT.test(name)) ||
    fields.some(({ name }) => name === 'edges' || name === 'pageInfo');
  if (isPaged || depth >= DEEPEST_VALUE) return undefined;
  const isEntity = fields.some(({ name }) => name === 'id');
  if (isEntity && depth > 0 && isListType(getNullableType(field.type))) return undefined;
  const inner = fields
    .filter((own) => !isEntity || (LABEL.test(own.name) && isLeafType(getNamedType(own.type))))
    .flatMap((own) => fieldSelection(own, depth + 1) ?? []);
  return inner.length > 0 ? block(field.name, inner) : undefined;
}

export function selectionOf(schema: GraphQLSchema, type: string, name: string): string | undefined {
  const field = fieldsOf(schema.getType(type)).find((own) => own.name === name);
  return field && fieldSelection(field);
}

export function printFragment(name: string, type: string, schema: GraphQLSchema): string {
  return block(
    `fragment ${name} on ${type}`,
    fieldsOf(schema.getType(type)).flatMap((field) => fieldSelection(field) ?? []),
  );
}

/** The operation for a route. Its variables are its root field's arguments, under the same names. */
export function printOperation(
  name: string,
  route: Route,
  entity: { readonly type: string; readonly fragment: string },
  schema: GraphQLSchema,
): string {
  const [kind = '', rootName] = route.endpoint.route.split('.');
  const root = fieldsOf(kind === 'query' ? schema.getQueryType() : schema.getMutationType()).find(
    (field) => field.name === rootName,
  );
  if (root === undefined) return '';
  const variables: string[] = [];
  const called = (field: Field, variableOf: (argument: string) => string): string => {
    const taken = field.args.filter((own) => own.deprecationReason == null);
    variables.push(...taken.map((own) => `$${variableOf(own.name)}: ${variableType(own)}`));
    return withArguments(
      field.name,
      taken.map((own) => `${own.name}: $${variableOf(own.name)}`),
    );
  };
  const isRemoval = route.role === 'remove';

  function select(
    type: GraphQLNamedType,
    path: readonly string[] | undefined,
    depth: number,
  ): string[] {
    if (isAbstractType(type) && (isUnionType(type) || path?.length === 0)) {
      const members = schema
        .getPossibleTypes(type)
        .filter((own) => isUnionType(type) || own.name === entity.type);
      return [
        '__typename',
        ...members.flatMap((member) => {
          const leads =
            path &&
            (path.length === 0
              ? member.name === entity.type
              : path[0] !== undefined && path[0] in member.getFields());
          const inner = leads
            ? select(member, path, depth)
            : fieldsOf(member)
                .filter((own) => own.name === 'message')
                .map((own) => own.name);
          return inner.length > 0 ? block(`... on ${member.name}`, inner) : [];
        }),
      ];
    }
    if (path?.length === 0)
      return isRemoval && fieldsOf(type).some((own) => own.name === 'id')
        ? ['id']
        : [`...${entity.fragment}`];
    const isHolder = depth === 0 && route.nested !== undefined;
    const lines = fieldsOf(type).flatMap((field) => {
      const inner = getNamedType(field.type);
      if (field.name === path?.[0]) {
        const head = isHolder
          ? called(field, (own) => nestedVariable(route.endpoint, field.name, own))
          : field.name;
        return block(head, select(inner, path.slice(1), depth + 1));
      }
      if (isHolder || !isFree(field)) return [];
      // A sum or a count beside a list may cost the server much, so only the usual ones are asked for.
      if (isLeafType(inner))
        return route.role !== 'list' ||
          !path ||
          /count$|total|cursor|next|more|page/i.test(field.name)
          ? field.name
          : [];
      return path !== undefined || depth === 0
        ? ASIDE.test(field.name)
          ? block(field.name, select(inner, undefined, depth + 1))
          : []
        : [];
    });
    return lines.length > 0 ? lines : ['__typename'];
  }

  const head = called(root, String);
  const type = getNamedType(root.type);
  const body = isLeafType(type) ? head : block(head, select(type, route.found?.path.slice(1), 0));
  return block(withArguments(`${kind} ${name}`, variables), [body]);
}

/** An argument with a default may be left out, and the server then uses that default. */
function variableType(argument: GraphQLArgument): string {
  return String(isRequiredArgument(argument) ? argument.type : getNullableType(argument.type));
}

function withArguments(head: string, items: readonly string[]): string {
  if (items.length === 0) return head;
  const flat = `${head}(${items.join(', ')})`;
  return flat.length <= WIDTH - 6 ? flat : `${head}(\n  ${items.join('\n  ')}\n)`;
}
