import type { Node, TypeName } from 'libpg-query';
import { qualified } from './schema/stored-catalog.js';

/** Parses SQL into statements. Returns `undefined` if the parser rejects it. */
export type Parse = (sql: string) => Node[] | undefined;

type Kind = Node extends infer One ? (One extends unknown ? keyof One : never) : never;
export type Body<Wanted extends Kind> = Extract<Node, Record<Wanted, unknown>>[Wanted];

/** A node is an object whose one key is its kind. This gives its body, if it is of that kind. */
export function bodyOf<Wanted extends Kind>(
  node: Node | undefined,
  kind: Wanted,
): Body<Wanted> | undefined {
  return (node as Partial<Record<Wanted, Body<Wanted>>> | undefined)?.[kind];
}

export function bodiesOf<Wanted extends Kind>(
  nodes: readonly Node[] | undefined,
  kind: Wanted,
): NonNullable<Body<Wanted>>[] {
  return (nodes ?? []).map((node) => bodyOf(node, kind)).filter((body) => body != null);
}

/** Every node of a kind under `root`, without looking inside those of the kind `except`. */
export function findAll<Wanted extends Kind>(
  root: unknown,
  kind: Wanted,
  except?: Kind,
): Body<Wanted>[] {
  const found: Body<Wanted>[] = [];
  const pending = [root];
  for (const value of pending) {
    if (typeof value !== 'object' || value === null) continue;
    for (const [key, inner] of Object.entries(value)) {
      if (key === kind) found.push(inner as Body<Wanted>);
      if (key !== except) pending.push(inner);
    }
  }
  return found;
}

export function namesOf(nodes: readonly Node[] | undefined): string[] {
  return bodiesOf(nodes, 'String').map(({ sval = '' }) => sval);
}

/** The last part of a dotted name. */
export function nameOf(nodes: readonly Node[] | undefined): string {
  return namesOf(nodes).at(-1) ?? '';
}

export function itemsOf(node: Node | undefined): Node[] {
  return bodyOf(node, 'List')?.items ?? [];
}

/** A type's name, spelt as in `StoredCatalog`. */
export function typeNameOf(type: TypeName | undefined): string {
  const names = namesOf(type?.names);
  return qualified(names.at(-2), names.at(-1) ?? '') + (type?.arrayBounds ? '[]' : '');
}

export function withoutCasts(node: Node | undefined): Node | undefined {
  const cast = bodyOf(node, 'TypeCast');
  return cast ? withoutCasts(cast.arg) : node;
}
