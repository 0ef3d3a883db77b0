import {
  AliasNode,
  DeleteQueryNode,
  InsertQueryNode,
  SelectQueryNode,
  TableNode,
  UpdateQueryNode,
  type CompiledQuery,
  type OperationNode,
} from 'kysely';

/** The tables that a Kysely query writes to. Raw SQL may write to any, unless it plainly reads. */
export function writtenTables({ query, sql }: CompiledQuery): string[] | 'all' | undefined {
  const onlyReads = !/\b(insert|update|delete|replace|merge)\b/i.test(sql);
  if (SelectQueryNode.is(query)) return !query.with || onlyReads ? undefined : 'all';
  if (onlyReads && /^\s*(select|with|values|explain)\b/i.test(sql)) return undefined;
  if ('with' in query && query.with) return 'all';
  let targets: readonly (OperationNode | undefined)[] = [undefined];
  if (InsertQueryNode.is(query)) targets = [query.into];
  else if (UpdateQueryNode.is(query)) targets = [query.table];
  else if (DeleteQueryNode.is(query)) targets = query.from.froms;
  const names = targets.map(tableName);
  return names.every((name) => name !== undefined) ? names : 'all';
}

function tableName(node: OperationNode | undefined): string | undefined {
  if (node && AliasNode.is(node)) return tableName(node.node);
  if (!node || !TableNode.is(node) || node.table.schema) return undefined;
  return node.table.identifier.name;
}
