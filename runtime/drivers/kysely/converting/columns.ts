import type { OperationNode } from 'kysely';

/** How one column is called in SQL, and how its values are converted. Neither function is given null. */
export interface KyselyColumn {
  /** Absent when it is the key. */
  readonly name?: string;
  readonly decode?: (stored: unknown) => unknown;
  readonly encode?: (value: never) => unknown;
}

/** Columns by their keys. */
export type Columns = ReadonlyMap<string, KyselyColumn>;

/** The tables that an expression can name, by their aliases. The innermost query's come first. */
export type Scope = readonly (readonly [alias: string, columns: Columns])[];

/** Any node of Kysely's tree. They are plain objects, told apart by `kind`. */
export type Node = OperationNode & Readonly<Record<string, unknown>>;

/** The node at a path of properties, if there is one. */
export function nodeAt(node: Node | undefined, ...path: string[]): Node | undefined {
  return path.reduce((inner, key) => inner?.[key] as Node | undefined, node);
}

export function nodesAt(node: Node | undefined, ...path: string[]): readonly Node[] {
  const found = nodeAt(node, ...path) as Node | readonly Node[] | undefined;
  return found === undefined ? [] : ([found].flat() as Node[]);
}

export function nameAt(node: Node | undefined, ...path: string[]): string | undefined {
  return nodeAt(node, ...path)?.['name'] as string | undefined;
}

export function identifier(name: string): Node {
  return { kind: 'IdentifierNode', name };
}

/** The column that a reference, or a bare column, stands for. */
export function findColumn(node: Node, scope: Scope): KyselyColumn | undefined {
  const key = nameAt(node, 'column') ?? nameAt(node, 'column', 'column') ?? '';
  const table = nameAt(node, 'table', 'table', 'identifier');
  return scope
    .find(([alias, columns]) => (table ?? alias) === alias && columns.has(key))?.[1]
    .get(key);
}
