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

/** A rewritten node, with the column whose type Kysely gives it. */
interface Converted {
  readonly node: Node;
  readonly column?: KyselyColumn | undefined;
  /** For a query: its result's columns. */
  readonly outputs?: Columns;
}

const QUERY = /^(Select|Insert|Update|Delete|Merge)QueryNode$/;
/** The functions to which Kysely gives the type of their argument. */
const KEEPS_TYPE = /^(min|max|coalesce|any)$/;
/** The operators whose right side is a value of the left side's type. */
const COMPARES =
  /^([=!<>]=?|<>|<=>|(not )?in|is( not)?( distinct from)?|between( symmetric)?|@>|<@|&&|[-+*/])$/;

/**
 * Rewrites a Kysely query that is written with row keys and the app's values into one with SQL's
 * names and stored values. Every result column is selected under its key, and gets a decoder.
 */
export class QueryConverter {
  readonly #tables: ReadonlyMap<string, Columns>;

  #commonTables = new Map<string, Columns>();

  constructor(tables: ReadonlyMap<string, Columns>) {
    this.#tables = tables;
  }

  convert(node: Node, scope: Scope, expected?: KyselyColumn): Converted {
    if (QUERY.test(node.kind)) return this.#query(node, scope);
    const inner = (key: string, wanted = expected): Converted =>
      this.convert(node[key] as Node, scope, wanted);
    switch (node.kind) {
      case 'ValueNode':
        return { node: { ...node, value: encode(node['value'], expected) } };
      case 'PrimitiveValueListNode':
        return {
          node: {
            ...node,
            values: (node['values'] as unknown[]).map((value) => encode(value, expected)),
          },
        };
      case 'ColumnNode':
      case 'ReferenceNode': {
        const column = findColumn(node, scope);
        if (column?.name === undefined) return { node, column };
        const named: Node = { kind: 'ColumnNode', column: identifier(column.name) };
        return { node: node.kind === 'ColumnNode' ? named : { ...node, column: named }, column };
      }
      case 'ColumnUpdateNode': {
        const target = inner('column');
        return {
          node: { ...node, column: target.node, value: inner('value', target.column).node },
        };
      }
      case 'BinaryOperationNode': {
        const left = this.convert(node['leftOperand'] as Node, scope);
        const operator = String(nodeAt(node, 'operator')?.['operator']);
        const columns = nodesAt(node, 'leftOperand', 'values').map((part) =>
          findColumn(part, scope),
        );
        const right =
          columns.length > 0
            ? this.#rows(node['rightOperand'] as Node, scope, columns)
            : this.convert(
                node['rightOperand'] as Node,
                scope,
                COMPARES.test(operator) ? left.column : undefined,
              ).node;
        return {
          node: { ...node, leftOperand: left.node, rightOperand: right },
          column: /^[-+*/]$/.test(operator) ? left.column : undefined,
        };
      }
      case 'FunctionNode':
      case 'AggregateFunctionNode': {
        if (!KEEPS_TYPE.test(String(node['func']))) return { node: this.#children(node, scope) };
        const [first] = nodesAt(node, node.kind === 'FunctionNode' ? 'arguments' : 'aggregated');
        const column = (first && this.convert(first, scope).column) ?? expected;
        return { node: this.#children(node, scope, column), column };
      }
      case 'CaseNode': {
        const results = [
          ...nodesAt(node, 'when').flatMap((when) => nodesAt(when, 'result')),
          ...nodesAt(node, 'else'),
        ];
        const column =
          results.map((result) => this.convert(result, scope).column).find(Boolean) ?? expected;
        const subject = node['value'] ? inner('value').column : undefined;
        const when = nodesAt(node, 'when').map((one) => ({
          ...one,
          condition: this.convert(one['condition'] as Node, scope, subject).node,
          result: this.convert(one['result'] as Node, scope, column).node,
        }));
        return { node: { ...this.#children({ ...node, when: [] }, scope, column), when }, column };
      }
      case 'AliasNode':
      case 'ParensNode': {
        const converted = inner('node');
        return { ...converted, node: { ...node, node: converted.node } };
      }
      default:
        // The bounds of BETWEEN are an AND, and the items of IN a list.
        return {
          node: this.#children(
            node,
            scope,
            /^(And|ValueList)Node$/.test(node.kind) ? expected : undefined,
          ),
        };
    }
  }

  #children(node: Node, scope: Scope, expected?: KyselyColumn): Node {
    const convert = (child: unknown): unknown => {
      if (Array.isArray(child)) return child.map(convert);
      return typeof child === 'object' && child !== null && 'kind' in child
        ? this.convert(child as Node, scope, expected).node
        : child;
    };
    return Object.fromEntries(
      Object.entries(node).map(([key, child]) => [key, convert(child)]),
    ) as Node;
  }

  /** A row, or a list of rows, whose values belong to these columns. */
  #rows(node: Node, scope: Scope, columns: readonly (KyselyColumn | undefined)[]): Node {
    if (!Array.isArray(node['values'])) return this.convert(node, scope).node;
    const values = (node['values'] as Node[]).map((value, index) => {
      if (node.kind === 'PrimitiveValueListNode') return encode(value, columns[index]);
      return /^(Tuple|(Primitive)?ValueList)Node$/.test(value.kind)
        ? this.#rows(value, scope, columns)
        : this.convert(value, scope, columns[index]).node;
    });
    return { ...node, values };
  }

  #query(query: Node, outer: Scope): Converted {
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
            values: this.#rows(
              values as Node,
              scope,
              nodesAt(query, 'columns').map((column) => findColumn(column, scope)),
            ),
          }
        : {}),
    };
    const node = { ...this.#children({ ...rest, with: undefined } as Node, scope), ...parts };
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

function encode(value: unknown, column: KyselyColumn | undefined): unknown {
  return value === null || value === undefined || !column?.encode
    ? value
    : column.encode(value as never);
}
