import type { NullCause } from '../../sql/infer/null-cause.js';
import type { SourceStatement } from '../../sql/text/source-statement.js';
import type { InferredColumn } from './infer-column.js';

/** Each reason why the column may be null, worded to follow "May be null:". */
export function explainNull(
  { value, locate }: InferredColumn,
  statement: SourceStatement,
): string[] {
  /** A tree places a join only roughly, by its right side. Its keyword is the last one before that. */
  function lineOfJoin(type: string, start: number): number | undefined {
    const right = locate(start);
    return statement.tokens
      .filter(
        ({ key }, index, all) => key === type && /^(OUTER|JOIN)$/.test(all[index + 1]?.key ?? ''),
      )
      .map((token) => statement.locate(token.start))
      .findLast(
        ({ line, column }) => line < right.line || (line === right.line && column < right.column),
      )?.line;
  }

  function explain(cause: NullCause): string {
    switch (cause.kind) {
      case 'join': {
        const type = cause.type.toUpperCase();
        const line =
          cause.within === undefined && cause.start !== undefined && lineOfJoin(type, cause.start);
        return line ? `from the ${type} JOIN on line ${line}` : `from a ${type} JOIN`;
      }
      case 'column':
        return `\`${cause.table}.${cause.name}\` is not declared NOT NULL`;
      case 'call':
        return `\`${cause.name}\` can give NULL`;
      case 'aggregate':
        return `\`${cause.name}\` gives NULL when there are no rows`;
      case 'unknown':
        return `Tenon cannot follow ${cause.what}`;
      case 'literal':
        return 'from a NULL that is written out';
      case 'parameter':
        return 'from a parameter that may be null';
      case 'subquery':
        return 'from a subquery that may find no row';
      case 'case':
        return 'from a CASE without ELSE';
      case 'ungrouped':
        return 'an aggregate without GROUP BY gives a row even when there are none';
      case 'grouping-sets':
        return 'from the totals of ROLLUP, CUBE or GROUPING SETS';
    }
  }

  const reasons = (value.nullable ? (value.nullCauses ?? []) : []).map((cause) =>
    cause.within === undefined
      ? explain(cause)
      : `${explain(cause)}, in the definition of \`${cause.within}\``,
  );
  return [...new Set(reasons)];
}
