import type { Node } from 'libpg-query';
import { bodiesOf, bodyOf, nameOf } from '../nodes.js';

export const NO_NAME = '?column?';

const KEYWORDS: Readonly<Record<string, string>> = {
  CoalesceExpr: 'coalesce',
  A_ArrayExpr: 'array',
  RowExpr: 'row',
  GroupingFunc: 'grouping',
};

/** The name that PostgreSQL gives to a result column without an alias. */
export function columnName(node: Node | undefined): string {
  const fallback = bodyOf(node, 'CaseExpr')
    ? 'case'
    : nameOf(bodyOf(node, 'TypeCast')?.typeName?.names);
  return ownName(node) || fallback || NO_NAME;
}

function ownName(node: Node | undefined): string | undefined {
  if (node === undefined) return undefined;
  if ('ColumnRef' in node) return nameOf(node.ColumnRef.fields);
  if ('FuncCall' in node) return nameOf(node.FuncCall.funcname);
  if ('TypeCast' in node) return ownName(node.TypeCast.arg);
  if ('CollateClause' in node) return ownName(node.CollateClause.arg);
  if ('CaseExpr' in node) return ownName(node.CaseExpr.defresult);
  if ('A_Expr' in node) return node.A_Expr.kind === 'AEXPR_NULLIF' ? 'nullif' : undefined;
  if ('MinMaxExpr' in node) return node.MinMaxExpr.op?.replace('IS_', '').toLowerCase();
  if ('SQLValueFunction' in node) {
    return node.SQLValueFunction.op?.replace(/^SVFOP_|_N$/g, '').toLowerCase();
  }
  if ('A_Indirection' in node) {
    return nameOf(node.A_Indirection.indirection) || ownName(node.A_Indirection.arg);
  }
  if ('SubLink' in node) {
    const { subLinkType: type = '', subselect } = node.SubLink;
    if (type !== 'EXPR_SUBLINK') return /^(EXISTS|ARRAY)/.exec(type)?.[0].toLowerCase();
    let select = bodyOf(subselect, 'SelectStmt');
    while (select?.larg) select = select.larg;
    const [first] = bodiesOf(select?.targetList, 'ResTarget');
    return first?.name ?? columnName(first?.val);
  }
  return KEYWORDS[Object.keys(node)[0] ?? ''];
}
