import type { ApiIr, Field, ObjectShape } from '../../ir/api.js';
import { caseless, pascalCase, toIdentifier, words } from '../../ir/names.js';
import { singular } from '../guess/nouns.js';
import { idField, nounOf } from './envelopes.js';
import { itemField } from './item-field.js';
import { routeOf, type Found, type Resource, type Route, type Skipped } from './resource.js';

const AFFIX = /(?<=.)(Dto|DTO|Response|Model|Read|Out|Public|Detail|Details|Schema)$/;

/** A kind of row, with the routes that read and write it. */
export interface Entity {
  /** The name of its type, or for an unnamed type a name from its route. */
  readonly type: string;
  /** The name proposed for its model. */
  readonly name: string;
  readonly shape: ObjectShape;
  /** What its model is made from, by the name that `from` gives each. The first is the fullest. */
  readonly sources: ReadonlyMap<string, ObjectShape>;
  /** The first is where its rows live. */
  readonly resources: readonly [Resource, ...Resource[]];
  /** The resources whose writes create and delete rows. The others only list or attach them. */
  readonly owners: ReadonlySet<Resource>;
  readonly id: Field | undefined;
}

/** The names by which a model's `from` takes the objects that a route gives. */
export function sourcesOf({ operation, found }: Route): [string, ObjectShape][] {
  return (found?.types ?? []).map(({ name, shape }) => [
    name ?? [`${operation}()`, ...(found?.path ?? [])].join('.'),
    shape,
  ]);
}

/** Groups resources by the type of their rows. */
export function findEntities(
  resources: readonly Resource[],
  api: ApiIr,
): { entities: Entity[]; skipped: Skipped[] } {
  const groups = new Map<string, { main: Route & { found: Found }; members: Resource[] }>();
  const skipped: Skipped[] = [];
  const homeless: Resource[] = [];
  for (const resource of resources) {
    const main = mainRoute(resource, api);
    const [[name = ''] = []] = main ? sourcesOf(main) : [];
    if (main === undefined) homeless.push(resource);
    else
      groups.set(name, {
        main: groups.get(name)?.main ?? main,
        members: [...(groups.get(name)?.members ?? []), resource],
      });
  }
  for (const resource of homeless) {
    // Such as a list with no id, of a type that another route shows how to identify.
    const group = resource.routes
      .map(({ found, role }) => role === 'list' && groups.get(found?.types[0].name ?? ''))
      .find(Boolean);
    if (group) group.members.push(resource);
    else
      skipped.push(
        ...resource.routes.map(({ endpoint }) => ({
          route: endpoint.route,
          reason: whyNoEntity(resource),
        })),
      );
  }

  const claimed = new Set(groups.keys());
  const taken = new Set<string>();
  const entities = [...groups].flatMap(([reference, { main, members }]): Entity[] => {
    const [{ name: typeName, shape }, other] = main.found.types;
    const [first, ...rest] = members.toSorted(
      (left, right) => score(right, typeName) - score(left, typeName),
    );
    if (first === undefined) return [];
    const id = idField(shape, [typeName ?? '', first.noun].filter(Boolean), api);
    const key = id?.key ?? (main.item && itemField(main.item, shape, typeName, api));
    const sources = new Map([[reference, shape]]);
    for (const route of [main, ...members.flatMap(({ routes }) => routes)].filter(
      ({ role }) => role !== 'remove',
    )) {
      for (const [name, own] of sourcesOf(route)) {
        if (claimed.has(name) || !isAlike(own, shape, key)) continue;
        claimed.add(name);
        sources.set(name, own);
      }
    }
    const fromRoute = words(first.id).slice(-3).map(singular);
    const wanted = [
      ...(typeName === undefined || other
        ? [first.noun, fromRoute.join(' ')]
        : [singular(pascalCase(typeName).replace(AFFIX, ''))]),
      typeName ?? main.operation,
    ].map((own) => toIdentifier(pascalCase(own)));
    // A type that has the short name by right keeps it.
    const isFree = (own: string): boolean =>
      !taken.has(caseless(own)) && (own === reference || !groups.has(own));
    const name = wanted.find(isFree) ?? `${wanted[0]}${taken.size}`;
    taken.add(caseless(name));
    const owners = new Set(
      [first, ...rest].filter((own) => isOwner(own, typeName, own === first, members.length === 1)),
    );
    return [
      { type: typeName ?? name, name, shape, sources, resources: [first, ...rest], owners, id },
    ];
  });
  return { entities, skipped };
}

/** The route whose result shows the fullest row that can be identified. */
function mainRoute(resource: Resource, api: ApiIr): (Route & { found: Found }) | undefined {
  const item = resource.routes.find((route) => route.item)?.item;
  const reads = [routeOf(resource, 'byId'), routeOf(resource, 'list')].flatMap((route) =>
    route?.found ? [{ ...route, item, found: route.found }] : [],
  );
  const isKeyed = ({
    found: {
      types: [{ name, shape }],
    },
  }: {
    found: Found;
  }): boolean =>
    idField(shape, [name ?? resource.noun, resource.noun], api) !== undefined ||
    (item !== undefined && itemField(item, shape, name, api) !== undefined);
  // Where only the path has the key, the item still makes a row.
  return reads.find(isKeyed) ?? (item && reads.find(({ role }) => role === 'byId'));
}

function whyNoEntity(resource: Resource): string {
  return routeOf(resource, 'list')?.found
    ? 'Its items have no id, and no route names one of them.'
    : 'It belongs to no collection of objects.';
}

/** Whether an object is a slimmer or fuller form of another, and so the same row. */
function isAlike(own: ObjectShape, main: ObjectShape, key: string | undefined): boolean {
  const shared = own.fields.filter((field) => main.fields.some((other) => other.key === field.key));
  const hasKey = key === undefined || shared.some((field) => field.key === key.split('.')[0]);
  return hasKey && shared.length * 2 >= Math.min(own.fields.length, main.fields.length);
}

/** `pulls` names a `PullRequest`, `orgs` an `Organization`, and `keys` a `DeployKey`. */
function isNamedAfter({ noun }: Resource, type: string | undefined): boolean {
  return type === undefined || caseless(type).includes(nounOf(noun));
}

function creates(resource: Resource): boolean {
  return routeOf(resource, 'create')?.found !== undefined;
}

function score(resource: Resource, type: string | undefined): number {
  const roles = new Set(resource.routes.map(({ role }) => role));
  const points = [
    isNamedAfter(resource, type) ? 6 : 0,
    roles.has('list') ? (creates(resource) ? 6 : 2) : 0,
    routeOf(resource, 'byId')?.found ? 2 : 0,
    roles.has('update') ? 1 : 0,
    roles.has('remove') ? 1 : 0,
    1 - 1 / (resource.weight + 1),
  ];
  return points.reduce((sum, own) => sum + own);
}

/** `DELETE /issues/{id}/labels/{label}` takes a label off an issue, and must not delete its row. */
function isOwner(
  resource: Resource,
  type: string | undefined,
  isFirst: boolean,
  isOnly: boolean,
): boolean {
  const edits = routeOf(resource, 'update')?.found !== undefined;
  const opens = routeOf(resource, 'byId')?.found !== undefined;
  if (isOnly) return true;
  if (!isNamedAfter(resource, type)) return creates(resource) && edits && opens;
  return (
    isFirst ||
    (creates(resource) && (edits || opens)) ||
    (edits && opens) ||
    (creates(resource) && resource.routes.every(({ scope }) => scope.length === 0))
  );
}
