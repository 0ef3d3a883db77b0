import type { ApiIr, Endpoint } from '../../ir/api.js';
import { coreOf } from '../../ir/shapes.js';
import { singular } from '../guess/nouns.js';
import { fieldAt, findList, findOne, idField, nounOf } from './envelopes.js';
import type { Parameter, Resource, Role, Route } from './resource.js';

const PARAMETER = /\{([^{}]+)\}/g;
const ITEM_ROLES: Readonly<Record<string, Role>> = {
  GET: 'byId',
  PATCH: 'update',
  PUT: 'update',
  POST: 'update',
  DELETE: 'remove',
};
const METHODS = ['GET', 'PATCH', 'PUT', 'POST', 'DELETE'];

interface Located {
  readonly endpoint: Endpoint;
  readonly operation: string;
  readonly method: string;
  readonly segments: readonly string[];
}

/** Groups an OpenAPI description's routes by the collection that they belong to. */
export function restResources(api: ApiIr): Resource[] {
  const all = api.endpoints
    .flatMap((endpoint): Located[] => {
      const [method = '', path = ''] = endpoint.route.split(/ (.*)/);
      const [operation] = endpoint.operations;
      const segments = path
        .replace(/(\.json|\.?\{format\})$/, '')
        .split('/')
        .filter(Boolean);
      const isUsable =
        operation !== undefined && endpoint.kind !== 'stream' && METHODS.includes(method);
      return isUsable ? [{ endpoint, operation, method, segments }] : [];
    })
    .sort((left, right) => METHODS.indexOf(left.method) - METHODS.indexOf(right.method));
  const groups = new Map<string, Located[]>();
  const weights = new Map<string, number>();
  for (const located of all) {
    const { segments } = located;
    const id = idOf(isItem(located, api) ? segments.slice(0, -1) : segments);
    groups.set(id, [...(groups.get(id) ?? []), located]);
    weights.set(outermost(id), (weights.get(outermost(id)) ?? 0) + 1);
  }
  return [...groups].map(([id, members]) => {
    const noun = nounBefore(id.split('/'));
    return {
      id,
      noun,
      routes: routesOf(members, nounOf(noun), api),
      weight: weights.get(outermost(id)) ?? 0,
    };
  });
}

function idOf(segments: readonly string[]): string {
  return segments.join('/').replace(PARAMETER, '{}');
}

function outermost(id: string): string {
  return id.replace(/\/\{\}.*/, '');
}

function nounBefore(segments: readonly string[]): string {
  return singular(segments.findLast((segment) => !segment.includes('{')) ?? 'item');
}

function isItem({ segments, method, endpoint }: Located, api: ApiIr): boolean {
  const givesList = method === 'GET' && coreOf(endpoint.result, api).type.kind === 'list';
  return /^\{[^{}]+\}$/.test(segments.at(-1) ?? '') && !givesList;
}

function routesOf(members: readonly Located[], noun: string, api: ApiIr): Route[] {
  const [list, byId] = [false, true].map((wanted) =>
    members.find((own) => own.method === 'GET' && isItem(own, api) === wanted),
  );
  const listed = list && findList(list.endpoint.result, noun, api);
  const known = listed?.types.map(({ name }) => name) ?? [];
  const one = byId && findOne(byId.endpoint.result, noun, known, api);
  known.push(...(one?.types.map(({ name }) => name) ?? []));

  return members.map((located): Route => {
    const { endpoint, operation, method } = located;
    const parameters = parametersOf(located, api);
    const found = located === list ? listed : findOne(endpoint.result, noun, known, api);
    const route = { endpoint, operation, found };
    if (isItem(located, api))
      return {
        ...route,
        role: ITEM_ROLES[method] ?? 'other',
        scope: parameters.slice(0, -1),
        item: parameters.at(-1),
      };
    // Some APIs take a whole row, with its id, by a PUT to the collection.
    const body = fieldAt(endpoint.arguments, 'body', api);
    const sent = body && coreOf(body.shape, api).type;
    const id = /^P(UT|ATCH)$/.test(method) && sent?.kind === 'object' && idField(sent, [], api);
    if (id) {
      const item = { path: `body.${id.key}`, name: id.key, shape: id.shape, noun };
      return { ...route, role: 'update', scope: parameters, item };
    }
    return {
      ...route,
      role: method === 'GET' ? 'list' : method === 'POST' ? 'create' : 'other',
      scope: parameters,
    };
  });
}

function parametersOf({ segments, endpoint }: Located, api: ApiIr): Parameter[] {
  return segments.flatMap((segment, index) =>
    [...segment.matchAll(PARAMETER)].flatMap(([, name = '']) => {
      const group = fieldAt(endpoint.arguments, 'path', api);
      const field = group && fieldAt(group.shape, name, api);
      const before = segments.slice(0, index);
      return field
        ? [
            {
              path: `path.${name}`,
              name,
              shape: field.shape,
              noun: nounBefore(before),
              resource: idOf(before),
            },
          ]
        : [];
    }),
  );
}
