import type { MigrationStatement } from '../../../ir/migrations.js';
import { codeTokens } from '../../text/tokenize.js';
import { isName } from '../../text/tokens.js';
import { exactName } from '../touched-tables.js';
import type { Part } from './read-structure.js';

const NOUN =
  /^(SCHEMA|EXTENSION|TYPE|DOMAIN|SEQUENCE|FUNCTION|PROCEDURE|AGGREGATE|TABLE|INDEX|VIEW|TRIGGER|POLICY)$/;
const KIND_OF_NOUN: Readonly<Record<string, string>> = {
  DOMAIN: 'TYPE',
  PROCEDURE: 'FUNCTION',
  AGGREGATE: 'FUNCTION',
};

/** The user's CREATE statement for a part, if exactly one matches. */
export function findCreateStatement(
  { kind, name }: Pick<Part, 'kind' | 'name'>,
  statements: readonly MigrationStatement[],
): MigrationStatement | undefined {
  const wanted = dottedName(name);
  const [only, ...more] = statements.filter(({ sql }) => {
    const tokens = codeTokens(sql.slice(0, 400), 'postgres');
    const at = tokens.slice(0, 6).findIndex(({ key }) => NOUN.test(key));
    const noun = tokens[at]?.key ?? '';
    if (tokens[0]?.key !== 'CREATE' || (KIND_OF_NOUN[noun] ?? noun) !== kind.toUpperCase())
      return false;
    const first = tokens
      .slice(at + 1)
      .find(({ key }) => !/^(IF|NOT|EXISTS|CONCURRENTLY)$/.test(key));
    return dottedName(sql.slice(first?.start, 400)) === wanted;
  });
  return more.length === 0 ? only : undefined;
}

function dottedName(sql: string): string {
  const [first, dot, second] = codeTokens(sql, 'postgres');
  const parts = (dot?.key === '.' ? [first, second] : [first]).filter(isName).map(exactName);
  return parts.join('.').replace(/^public\./, '');
}
