import type { AppOptions } from '../../config/app-config.js';
import { camelCase, caseless, toIdentifier } from '../../ir/names.js';
import {
  draftEntry,
  namedRoutes,
  type DraftEntry,
  type EntryTarget,
} from '../layer/draft-entries.js';
import type { Table } from '../layer/table.js';
import type { Route } from '../resources/resource.js';
import { OperationFiles } from './operation-files.js';
import type { EntityRecord } from './record.js';

/** Entries for the routes that have none, and never had one. */
export function draftRepository(
  table: Table,
  record: EntityRecord,
  isAll: boolean,
  files: OperationFiles | undefined,
  target: EntryTarget,
  app: AppOptions,
): DraftEntry[] {
  const { api } = target;
  const existing = Object.entries(app.repositories[record.repository] ?? {});
  const taken = new Set([
    ...existing.map(([name]) => caseless(name)),
    'constructor',
    'context',
    'then',
  ]);
  const routes = namedRoutes(table.entity, isAll);
  const nameOf = new Map<Route, string>();
  const entries: DraftEntry[] = [];
  for (const named of routes) {
    const { route, resource, usual } = named;
    const id = [route.endpoint.route, route.nested].filter(Boolean).join('.');
    const calls = (remote: string): boolean =>
      !route.nested &&
      route.endpoint.operations.some((own) => caseless(remote) === caseless(api.name + own));
    const [known] =
      existing.find(
        ([name, { remote }]) => calls(remote) || (name === usual && record.routes.includes(id)),
      ) ?? [];
    if (known !== undefined) nameOf.set(route, known);
    if (record.routes.includes(id)) continue;
    record.routes.push(id);
    if (known !== undefined) continue;

    const operation = files
      ? files.addOperation(
          route,
          table.entity,
          (record.fragment ??= files.addFragment(table.entity)),
        )
      : route.operation;
    const method =
      api.operations.find((own) => !files && own.name === operation)?.method ??
      toIdentifier(camelCase(route.operation));
    const name =
      [usual, method].find((own) => own && !taken.has(caseless(own))) ?? `${method}${taken.size}`;
    taken.add(caseless(name));
    nameOf.set(route, name);
    const listRoute = routes.find(
      (own) => own.resource === resource && own.route.role === 'list',
    )?.route;
    const list = listRoute && nameOf.get(listRoute);
    const remote = `${api.name}.${/^[\w$]+$/.test(operation) ? operation : method}`;
    entries.push({ name, route, list, ...draftEntry(named, remote, list, table, target) });
  }
  return entries;
}
