import {
  findColumn,
  identifier,
  nodeAt,
  nodesAt,
  type Columns,
  type KyselyColumn,
  type Node,
  type Scope,
} from './columns.js';

/** A rewritten node, with the column whose type Kysely gives it. */
export interface Converted {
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

/** Gives an expression's columns their SQL names, and converts the values that they meet. */
export abstract class ExpressionConverter {
  protected abstract query(query: Node, outer: Scope): Converted;

  convert(node: Node, scope: Scope, expected?: KyselyColumn): Converted {
    if (QUERY.test(node.kind)) return this.query(node, scope);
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
            ? this.rows(node['rightOperand'] as Node, scope, columns)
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
        if (!KEEPS_TYPE.test(String(node['func']))) return { node: this.children(node, scope) };
        const [first] = nodesAt(node, node.kind === 'FunctionNode' ? 'arguments' : 'aggregated');
        const column = (first && this.convert(first, scope).column) ?? expected;
        return { node: this.children(node, scope, column), column };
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
        return { node: { ...this.children({ ...node, when: [] }, scope, column), when }, column };
      }
      case 'AliasNode':
      case 'ParensNode': {
        const converted = inner('node');
        return { ...converted, node: { ...node, node: converted.node } };
      }
      default:
        // The bounds of BETWEEN are an AND, and the items of IN a list.
        return {
          node: this.children(
            node,
            scope,
            /^(And|ValueList)Node$/.test(node.kind) ? expected : undefined,
          ),
        };
    }
  }

  protected children(node: Node, scope: Scope, expected?: KyselyColumn): Node {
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
  protected rows(node: Node, scope: Scope, columns: readonly (KyselyColumn | undefined)[]): Node {
    if (!Array.isArray(node['values'])) return this.convert(node, scope).node;
    const values = (node['values'] as Node[]).map((value, index) => {
      if (node.kind === 'PrimitiveValueListNode') return encode(value, columns[index]);
      return /^(Tuple|(Primitive)?ValueList)Node$/.test(value.kind)
        ? this.rows(value, scope, columns)
        : this.convert(value, scope, columns[index]).node;
    });
    return { ...node, values };
  }
}

function encode(value: unknown, column: KyselyColumn | undefined): unknown {
  return value === null || value === undefined || !column?.encode
    ? value
    : column.encode(value as never);
}
