import { warningAt } from '../../diagnostics/diagnostic.js';
import { camelCase, compareText, pascalCase, upperFirst } from '../../ir/names.js';
import type { Description } from '../document/description.js';
import { NamePool } from '../name-pool.js';
import type { Endpoint } from './endpoints.js';

export interface NamedEndpoint extends Endpoint {
  /** Its id where that is its alone, and otherwise its method. */
  readonly name: string;
  readonly method: string;
  /** Another operation that wanted the same method. */
  readonly rival?: Endpoint;
}

/**
 * Gives each operation a method, whatever their order. Of several that want one name, only an
 * operation whose id is exactly that name keeps it; the others add their route. So a new operation
 * never takes over the calls that were meant for an old one.
 */
export function nameEndpoints(endpoints: readonly Endpoint[]): NamedEndpoint[] {
  const rivals = new Map<string, Endpoint[]>();
  const idCounts = new Map<string | undefined, number>();
  for (const endpoint of endpoints) {
    const wanted = methodOf(endpoint.id ?? '') || routeName(endpoint);
    const group = rivals.get(wanted) ?? [];
    group.push(endpoint);
    rivals.set(wanted, group);
    idCounts.set(endpoint.id, (idCounts.get(endpoint.id) ?? 0) + 1);
  }
  const claims = [...rivals].flatMap(([wanted, group]) =>
    group.map((endpoint) => {
      const { id, verb, path } = endpoint;
      const isOwnId = id !== undefined && idCounts.get(id) === 1;
      const keeps = group.length === 1 || (isOwnId && id === wanted);
      const route = routeName(endpoint);
      const method = keeps || route === wanted ? wanted : wanted + upperFirst(route);
      const rival = keeps ? undefined : group.find((other) => other !== endpoint);
      return { endpoint, method, rival, isOwnId, order: `${Number(!keeps)}${path} ${verb}` };
    }),
  );
  const pool = new NamePool();
  const named = new Map<Endpoint, NamedEndpoint>();
  for (const claim of claims.sort((left, right) => compareText(left.order, right.order))) {
    const { endpoint, rival, isOwnId } = claim;
    const method = pool.claim(claim.method);
    const name = (isOwnId ? endpoint.id : undefined) ?? method;
    named.set(endpoint, { ...endpoint, name, method, ...(rival && { rival }) });
  }
  return endpoints.flatMap((endpoint) => named.get(endpoint) ?? []);
}

export function warnOfRenaming(endpoint: NamedEndpoint, description: Description): void {
  const { verb, path, method, rival, node } = endpoint;
  if (rival === undefined) return;
  const message = `${verb} ${path} would have the same method as ${rival.verb} ${rival.path}, so it is \`${method}\`.`;
  const at = node.get('operationId')?.valueAt ?? node.at;
  const hint = 'Give it an `operationId` of its own to choose the name.';
  description.report(warningAt('openapi/renamed-operation', message, at, hint));
}

function methodOf(id: string): string {
  const method = camelCase(id);
  // `await` would take a client that has `then` for a promise.
  if (method === 'then') return 'then_';
  return /^[^\p{ID_Start}]/u.test(method) ? `_${method}` : method;
}

/** `GET /pets/{id}/toys` gives `getPetsByIdToys`. */
function routeName({ verb, path }: Endpoint): string {
  const segments = path.replace(/\{/g, '/by/').split(/[/}]/).map(pascalCase);
  return methodOf(verb.toLowerCase()) + (segments.join('') || 'Root');
}
