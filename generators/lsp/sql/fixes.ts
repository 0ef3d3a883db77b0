import type { DiagnosticCode } from '../../diagnostics/diagnostic.js';
import { camelCase } from '../../ir/names.js';
import { asString } from '../../sql/text/double-quotes.js';
import type { SourceStatement } from '../../sql/text/source-statement.js';
import { splitScript, type Script } from '../../sql/text/split-script.js';
import type { Fix, Problem } from '../diagnostics/fix.js';
import { respellings } from '../diagnostics/respellings.js';
import { schemaOf } from './load-schema.js';
import { resolveStatement } from './resolve.js';
import type { Schema } from './schema.js';
import { spanAt, statementsOf } from './statements.js';

interface SqlProblem extends Problem {
  readonly schema: Schema;
  readonly script: Script;
  readonly statement: SourceStatement;
  /** The index of the marked token. */
  readonly index: number;
}

const FIXES: Partial<Record<DiagnosticCode, (problem: SqlProblem) => Fix[]>> = {
  'sql/missing-label': addLabel,
  'sql/ignored-statement': addLabel,
  'sql/ambiguous-column': qualify,
  'sql/syntax': mendSyntax,
  'sql/double-quoted-string': ({ statement: { tokens }, index }) =>
    tokens
      .slice(index, index + 1)
      .map((token) => ({ ...asString(token), title: `Write ${asString(token).text}` })),
  'sql/temporary-object': ({
    statement: {
      tokens: [, temporary, next],
    },
  }) =>
    temporary && next
      ? [{ title: `Remove ${temporary.text}`, start: temporary.start, end: next.start, text: '' }]
      : [],
  'sql/cannot-infer': ({ diagnostic: { hint = '' }, statement: { start } }) => {
    const [, comment] = /above the statement, such as `(-- @column [^`]+)`/.exec(hint) ?? [];
    return comment
      ? [{ title: `Add \`${comment}\``, start, end: start, text: `${comment}\n` }]
      : [];
  },
};

export async function sqlFixes(problem: Problem): Promise<Fix[]> {
  const { file, start, diagnostic, snapshot } = problem;
  const { code, hint = '' } = diagnostic;
  if (code === 'sql/bad-label') return renameLabel(problem, /such as `([^`]+)`/.exec(hint)?.[1]);
  // The label is marked, and the mistyped mark follows it.
  if (code === 'sql/unknown-mark')
    return respellings({ ...problem, start: problem.end, end: file.text.indexOf('\n', start) });
  const schema = await schemaOf(snapshot);
  if (schema === undefined) return respellings(problem);
  const isName = code === 'sql/unknown-table' || code === 'sql/unknown-column';
  const fixes = respellings(problem, (name) =>
    isName
      ? name
          .split('.')
          .map((part) => schema.spell(part))
          .join('.')
      : name,
  );
  const script = splitScript(file, schema.dialect);
  const statement = spanAt(statementsOf(script), start, (one) => one);
  if (statement === undefined) return fixes;
  const index = statement.tokens.findIndex(({ end }) => end > start);
  return [...fixes, ...(FIXES[code]?.({ ...problem, schema, script, statement, index }) ?? [])];
}

/** The words after the first are not marked, and are part of the bad name. */
function renameLabel({ file, start, diagnostic }: Problem, name: string | undefined): Fix[] {
  const [, written = ''] = /^`(.*)` cannot/s.exec(diagnostic.message) ?? [];
  if (name === undefined || !file.text.startsWith(written, start)) return [];
  return [{ title: `Change to \`${name}\``, start, end: start + written.length, text: name }];
}

function addLabel({ file, statement, script, schema }: SqlProblem): Fix[] {
  const { start, tokens } = statement;
  const table = resolveStatement(statement, schema).sketch.tables.find((one) => !one.declares);
  const stem = camelCase(`${tokens[0]?.key.toLowerCase()} ${table?.node.name ?? ''}`);
  let name = stem;
  for (let count = 2; script.queries.some(({ label }) => label === name); count++)
    name = stem + count;
  const label = file.path.endsWith('.sq') ? `${name}:` : `-- name: ${name}`;
  return [{ title: `Add the label \`${name}\``, start, end: start, text: `${label}\n` }];
}

function qualify({ statement, schema, start }: SqlProblem): Fix[] {
  const { sketch, columns } = resolveStatement(statement, schema);
  const [column, mention] =
    [...sketch.columns].find(([, { token }]) => token.start === start) ?? [];
  if (column === undefined || mention === undefined || mention.qualifier) return [];
  const relations = columns.get(column)?.scope.sources.relations ?? [];
  return relations.flatMap(({ name, slots }) => {
    if (!name || !slots.some((slot) => schema.fold(slot.name) === schema.fold(column.name)))
      return [];
    const text = `${schema.spell(name)}.`;
    return { title: `Change to \`${text}${mention.token.text}\``, start, end: start, text };
  });
}

function mendSyntax({
  file,
  start,
  end,
  statement: { tokens },
  index,
  diagnostic,
}: SqlProblem): Fix[] {
  const { hint = '' } = diagnostic;
  const [before, token] = [tokens[index - 1], tokens[index]];
  if (hint.startsWith('Type a plain')) {
    const pasted = file.text.slice(start, end);
    const text = /[\u2018\u2019]/.test(pasted) ? "'" : /[\u201c\u201d]/.test(pasted) ? '"' : ' ';
    return [{ title: `Type a plain ${text === ' ' ? 'space' : 'quote'}`, start, end, text }];
  }
  if (before === undefined || token === undefined) return [];
  if (before.key === ',' && (token.key === ')' || token.key === 'FROM')) {
    return [
      {
        title: 'Remove the comma',
        start: before.start,
        end: before.end,
        text: before.end === token.start && token.key !== ')' ? ' ' : '',
      },
    ];
  }
  if (
    file.text[token.start - 1] === '\n' &&
    /^(CREATE|SELECT|INSERT|UPDATE|DELETE|DROP|ALTER)$/.test(token.key)
  ) {
    return [{ title: 'Add a semicolon', start: before.end, end: before.end, text: ';' }];
  }
  return hint.endsWith('put it in double quotes.')
    ? [{ title: `Change to "${token.text}"`, start, end, text: `"${token.text}"` }]
    : [];
}
