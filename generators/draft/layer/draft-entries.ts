import type { EntryConfig, PagingConfig } from '../../config/entry-config.js';
import type { OptimisticConfig } from '../../config/write-config.js';
import type { ObjectShape, Shape } from '../../ir/api.js';
import { caseless } from '../../ir/names.js';
import { coreOf, type Core } from '../../ir/shapes.js';
import { innerShapes } from '../../ir/type-graph.js';
import { sourcesOf, type Entity } from '../resources/entities.js';
import {
  ROLES,
  routeOf,
  type Parameter,
  type Resource,
  type Route,
} from '../resources/resource.js';
import { guessPaging } from './paging.js';
import { isJson, typeFor, valuesOf, type Table, type Target } from './table.js';

/** A route with the name that its entry is to have. */
export interface NamedRoute {
  readonly route: Route;
  readonly resource: Resource;
  /** Absent where the operation's own name has to serve. */
  readonly usual: string | undefined;
}

export interface DraftEntry {
  readonly name: string;
  readonly route: Route;
  /** The entry of the list that it changes. */
  readonly list: string | undefined;
  config: EntryConfig;
  /** Other ways to page, should the first not link. */
  readonly pagings: (true | PagingConfig)[];
}

export interface EntryTarget extends Target {
  readonly argumentsOf: (route: Route) => ObjectShape;
  /** The model that each type becomes, in the whole project. */
  readonly modelOf: ReadonlyMap<string, string>;
}

/** An entity's routes, the usual five first. Lists that only search or filter are left for `isAll`. */
export function namedRoutes({ resources, owners }: Entity, isAll: boolean): NamedRoute[] {
  const [home] = resources;
  const hasList = (resource: Resource): boolean => routeOf(resource, 'list') !== undefined;
  const opens = (resource: Resource): boolean => routeOf(resource, 'byId') !== undefined;
  // Comments are often listed under their issue, and opened at an address of their own.
  const items = [...owners].find(opens) ?? home;
  const lists = resources.find(hasList) ?? home;
  const kept = resources.filter(
    (own) =>
      isAll || owners.has(own) || [home, lists].includes(own) || (hasList(own) && opens(own)),
  );
  const usualRoute = (role: Route['role']): Route | undefined =>
    role === 'other'
      ? undefined
      : [role === 'list' ? lists : role === 'create' ? home : items, ...owners]
          .map((own) => routeOf(own, role))
          .find(Boolean);
  const all = kept.flatMap((resource) =>
    ROLES.flatMap((role) => resource.routes.filter((route) => route.role === role)).map(
      (route) => ({
        route,
        resource,
        usual: usualRoute(route.role) === route ? route.role : undefined,
      }),
    ),
  );
  const rank = ({ usual }: NamedRoute): number =>
    ROLES.findIndex((role) => role === (usual ?? 'other'));
  const isCurrent = ({ route }: NamedRoute): boolean =>
    !/deprecated/i.test(`${route.operation} ${route.endpoint.description}`);
  return all
    .filter((own) => isAll || own.usual !== undefined || isCurrent(own))
    .sort((left, right) => rank(left) - rank(right));
}

/** The most that an entry could do. Linking it shows whether it can. */
export function draftEntry(
  { route, resource, usual }: NamedRoute,
  remote: string,
  list: string | undefined,
  table: Table,
  target: EntryTarget,
): Pick<DraftEntry, 'config' | 'pagings'> {
  const { entity, model, columnFor } = table;
  const { role, scope, item } = route;
  const isPlaced = scope.every((parameter) => columnFor.has(parameter));
  const sources = sourcesOf(route).filter(([name]) => entity.sources.has(name));
  const isSlim = sources.some(([, { fields }]) =>
    entity.shape.fields.some(({ key }) => fields.every((own) => own.key !== key)),
  );
  const fromCall = (name: string): boolean =>
    table.columns.some((own) => own.name === name && own.from === undefined);
  const given = pathsByColumn([...scope, ...(item ? [item] : [])], table);
  const inScope = pathsByColumn(scope, table);
  const isRest = target.api.protocol === 'openapi';
  const isImplied = ([column, path]: [string, string]): boolean =>
    caseless(path) === caseless(isRest ? `path.${column}` : column);
  const parent = section(given.filter((pair) => fromCall(pair[0]) && !isImplied(pair)));
  const unnamed = section(inScope.filter((pair) => !fromCall(pair[0])));
  // In another's collection, a parameter such as `owner` need not be the row's own.
  const isMisplaced =
    !isPlaced &&
    scope.some(({ name }) =>
      table.columns.some((own) => own.from === undefined && caseless(own.name) === caseless(name)),
    );
  const models = modelsOf(route, isMisplaced ? [] : sources.length > 0 ? [table] : [], target);
  const base = {
    remote,
    ...(models && { models }),
    ...(isSlim && !isMisplaced && { partial: true }),
    ...(parent && { parent }),
  };

  const identity = [table.key, ...table.addresses].find(
    (columns) =>
      item &&
      columns.includes(columnFor.get(item) ?? '') &&
      columns.every((name) => given.some(([own]) => own === name)),
  );
  const key =
    identity &&
    section(
      given.filter(
        (pair) =>
          identity.includes(pair[0]) &&
          (pair[0] === columnFor.get(item as Parameter) || !isImplied(pair)),
      ),
    );
  if (role === 'list') {
    const {
      choices: [paging, ...pagings],
      isWhole,
    } = guessPaging(route, target.argumentsOf(route), target.api);
    // A list such as `me { addresses }` is not all that `address(id:)` can open.
    const opened = routeOf(resource, 'byId');
    const isPart =
      route.nested !== undefined && opened !== undefined && opened.endpoint.route !== 'query.node';
    const isOnlyHome =
      scope.length > 0 || (!isPart && [...entity.owners].every((own) => own === resource));
    const isComplete =
      usual !== undefined &&
      entity.owners.has(resource) &&
      isPlaced &&
      isOnlyHome &&
      sources.length > 0 &&
      (isWhole || paging !== undefined);
    const prunes = unnamed ? { model, where: unnamed } : model;
    return {
      config: { ...base, ...(paging && { paging }), ...(isComplete && { prunes }) },
      pagings,
    };
  }
  if (role === 'byId')
    return { config: { ...base, ...(sources.length > 0 && { key: key ?? false }) }, pagings: [] };

  const online = { ...base, ...(list && { invalidates: list }) };
  const isQueueable =
    entity.owners.has(resource) &&
    !holds(route.endpoint.arguments, ({ type }) => type.kind === 'binary', target);
  const offline = { ...base, offline: true };
  const values = optimisticValues(route, table, target);
  let config: EntryConfig = online;
  if (isQueueable && role === 'remove' && key) config = { ...offline, deletes: { model, key } };
  if (isQueueable && role === 'update' && key)
    config = { ...offline, optimistic: { model, key, ...values } };
  if (isQueueable && role === 'create') {
    const fields = {
      ...values.fields,
      ...section(
        inScope.filter(
          (pair) =>
            !fromCall(pair[0]) &&
            (isRest || caseless(pair[1].replace(/.*\./, '')) !== caseless(pair[0])),
        ),
      ),
    };
    const where = section(
      pathsByColumn(routeOf(resource, 'list')?.scope ?? [], table).filter(
        (pair) => !fromCall(pair[0]) && !isImplied(pair),
      ),
    );
    const optimistic = { model, ...values, ...(Object.keys(fields).length > 0 && { fields }) };
    config = {
      ...offline,
      optimistic,
      ...(list && { joins: where ? { read: list, where } : list }),
    };
  }
  return { config, pagings: [] };
}

function pathsByColumn(parameters: readonly Parameter[], { columnFor }: Table): [string, string][] {
  return parameters.flatMap((parameter): [string, string][] => {
    const column = columnFor.get(parameter);
    return column === undefined ? [] : [[column, parameter.path]];
  });
}

function section(
  pairs: readonly (readonly [string, string])[],
): Record<string, string> | undefined {
  return pairs.length > 0 ? Object.fromEntries(pairs) : undefined;
}

/** A field that is sent as another type than it comes back is left for the answer to fill. */
function optimisticValues(
  { endpoint }: Route,
  table: Table,
  target: Target,
): Pick<OptimisticConfig, 'values' | 'fields'> {
  const { path, fields } = valuesOf(endpoint.arguments, table.entity, target.api);
  const unlike = table.columns.filter(
    ({ name, type }) =>
      !table.exists &&
      !isJson(type) &&
      !table.key.includes(name) &&
      fields.some(
        ({ key, shape }) => caseless(key) === caseless(name) && typeFor(shape, target) !== type,
      ),
  );
  return {
    ...(path !== undefined && { values: path }),
    ...(unlike.length > 0 && {
      fields: Object.fromEntries(unlike.map(({ name }) => [name, { local: true }])),
    }),
  };
}

/** Whether a shape is, or holds at any depth, one that passes a test. */
function holds(root: Shape, test: (core: Core) => boolean, { api }: Target): boolean {
  const seen = new Set([root]);
  for (const shape of seen) {
    const core = coreOf(shape, api);
    if (test(core)) return true;
    for (const inner of innerShapes(core.type)) seen.add(inner);
  }
  return false;
}

/** The entry's `models`, if its result may have objects of other models than these and their relations. */
function modelsOf(
  route: Route,
  tables: readonly Table[],
  target: EntryTarget,
): string[] | undefined {
  const wanted = new Set(tables);
  for (const table of wanted) for (const other of table.related) wanted.add(other);
  const names = [...wanted].map(({ model }) => model);
  // A drafted operation selects whole rows of its own model only, and a nested one goes through another.
  if (target.api.protocol === 'graphql') return route.nested === undefined ? undefined : names;
  const isOther = (type: string): boolean =>
    target.modelOf.has(type) && !names.includes(target.modelOf.get(type) ?? '');
  const hasOthers = holds(route.endpoint.result, (core) => core.names.some(isOther), target);
  return hasOthers ? names : undefined;
}
