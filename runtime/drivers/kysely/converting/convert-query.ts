import {
  findColumn,
  identifier,
  nameAt,
  nodeAt,
  nodesAt,
  type Columns,
  type KyselyColumn,
  type Node,
  type Scope,
} from './columns.js';
import { ExpressionConverter, type Converted } from './convert-expression.js';

/**
 * Rewrites a Kysely query that is written with row keys and the app's values into one with SQL's
 * names and stored values. Every result column is selected under its key, and gets a decoder.
 */
export class QueryConverter extends ExpressionConverter {
  readonly #tables: ReadonlyMap<string, Columns>;

  #commonTables = new Map<string, Columns>();

  constructor(tables: ReadonlyMap<string, Columns>) {
    super();
    this.#tables = tables;
  }

  protected query(query: Node, outer: Scope): Converted {
    const outerTables = this.#commonTables;
    this.#commonTables = new Map(outerTables);
    const common = nodesAt(query, 'with', 'expressions').map((table) =>
      this.#commonTable(table, outer),
    );

    const own: Scope[number][] = [];
    const sources = [
      ...nodesAt(query, 'into'),
      ...nodesAt(query, 'table'),
      ...nodesAt(query, 'from', 'froms'),
      ...nodesAt(query, 'using', 'tables'),
      ...[...nodesAt(query, 'joins'), ...nodesAt(query, 'using')].flatMap((join) =>
        nodesAt(join, 'table'),
      ),
    ];
    for (const source of sources) own.push(this.#source(source, [...own, ...outer]));
    const target = own[0]?.[1] ?? new Map();
    const scope: Scope = [
      ...own,
      ...(query['onConflict'] ? [['excluded', target] as const] : []),
      ...outer,
    ];

    const outputs = new Map<string, KyselyColumn>();
    const select = (list: readonly Node[]): Node[] =>
      list.flatMap((item) => this.#selection(item, own, scope, outputs));
    const { selections, returning, orderBy, values, ...rest } = query;
    const parts = {
      ...(common.length > 0 && { with: { ...nodeAt(query, 'with'), expressions: common } }),
      ...(selections ? { selections: select(nodesAt(query, 'selections')) } : {}),
      ...(returning
        ? {
            returning: {
              ...returning,
              selections: select(nodesAt(query, 'returning', 'selections')),
            },
          }
        : {}),
      // A result's own columns come first in ORDER BY, and they are called by their keys.
      ...(orderBy ? { orderBy: this.#order(orderBy as Node, scope, outputs) } : {}),
      ...(values
        ? {
            values: this.rows(
              values as Node,
              scope,
              nodesAt(query, 'columns').map((column) => findColumn(column, scope)),
            ),
          }
        : {}),
    };
    const node = { ...this.children({ ...rest, with: undefined } as Node, scope), ...parts };
    this.#commonTables = outerTables;
    return { node, outputs, column: [...outputs.values()][0] };
  }

  #order(orderBy: Node, scope: Scope, outputs: Columns): Node {
    const items = nodesAt(orderBy, 'items').map((item) => {
      const isOutput =
        !nodeAt(item, 'orderBy', 'table') &&
        outputs.has(nameAt(item, 'orderBy', 'column', 'column') ?? '');
      return isOutput ? item : this.convert(item, scope).node;
    });
    return { ...orderBy, items };
  }

  #commonTable(table: Node, scope: Scope): Node {
    const name = nameAt(table, 'name', 'table', 'table', 'identifier') ?? '';
    const keys = nodesAt(table, 'name', 'columns').map((column) => nameAt(column, 'column'));
    const convert = (): Node => {
      const { node, outputs = new Map<string, KyselyColumn>() } = this.convert(
        table['expression'] as Node,
        scope,
      );
      this.#commonTables.set(
        name,
        new Map([...outputs].map(([key, column], index) => [keys[index] ?? key, column])),
      );
      return { ...table, expression: node };
    };
    const converted = convert();
    // A recursive table reads itself, so it is converted again once its columns are known.
    return nodeAt(table, 'expression', 'setOperations') && !this.#tables.has(name)
      ? convert()
      : converted;
  }

  #source(source: Node, scope: Scope): Scope[number] {
    const table = source.kind === 'AliasNode' ? (source['node'] as Node) : source;
    const name = nameAt(table, 'table', 'identifier') ?? '';
    const alias = nameAt(source, 'alias') ?? name;
    if (table.kind !== 'TableNode') return [alias, this.convert(table, scope).outputs ?? new Map()];
    const schema = nameAt(table, 'table', 'schema');
    const columns =
      schema === undefined ? this.#commonTables.get(name) : this.#tables.get(`${schema}.${name}`);
    return [alias, columns ?? this.#tables.get(name) ?? new Map()];
  }

  #selection(item: Node, own: Scope, scope: Scope, outputs: Map<string, KyselyColumn>): Node[] {
    const selection = item['selection'] as Node;
    if (
      selection.kind === 'SelectAllNode' ||
      nodeAt(selection, 'column')?.kind === 'SelectAllNode'
    ) {
      const only = nameAt(selection, 'table', 'table', 'identifier');
      return own
        .filter(([alias]) => (only ?? alias) === alias)
        .flatMap(([alias, columns]) => {
          const table = {
            kind: 'TableNode',
            table: { kind: 'SchemableIdentifierNode', identifier: identifier(alias) },
          };
          const reference = (column: Node): Node => ({
            ...item,
            selection: { kind: 'ReferenceNode', column, ...(own.length > 1 && { table }) },
          });
          if (columns.size === 0) return [reference({ kind: 'SelectAllNode' })];
          return [...columns.keys()].flatMap((key) =>
            this.#selection(
              reference({ kind: 'ColumnNode', column: identifier(key) }),
              own,
              scope,
              outputs,
            ),
          );
        });
    }
    const { node, column } = this.convert(selection, scope);
    const key =
      nameAt(selection, 'alias') ??
      nameAt(selection, 'column', 'column') ??
      nameAt(selection, 'column');
    if (key === undefined) return [{ ...item, selection: node }];
    const { name, ...conversions } = column ?? {};
    outputs.set(key, conversions);
    const needsAlias = name !== undefined && selection.kind !== 'AliasNode';
    return [
      {
        ...item,
        selection: needsAlias ? { kind: 'AliasNode', node, alias: identifier(key) } : node,
      },
    ];
  }
}
