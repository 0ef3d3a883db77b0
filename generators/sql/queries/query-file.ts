import type { SqlOptions } from '../../config/sql-config.js';
import { errorAt, warningAt, type Diagnostic } from '../../diagnostics/diagnostic.js';
import { didYouMean } from '../../diagnostics/did-you-mean.js';
import type { QueryFile } from '../../ir/database.js';
import { camelCase, compareText, isPropertyName, lowerFirst } from '../../ir/names.js';
import type { Position } from '../../ir/source.js';
import type { SchemaDatabase, Report } from '../schema-database.js';
import { mapStatements } from '../map-statements.js';
import type { LabelledQuery, Script } from '../text/split-script.js';
import { buildWithRowLists } from './row-lists.js';
import { buildSorted } from './sort-keys.js';

const SQLC_MARKS =
  ':one :many :exec :execresult :execrows :execlastid :batchexec :batchmany :batchone :copyfrom'.split(
    ' ',
  );

/** Builds one file's queries. It returns its diagnostics, so that a watch can keep the result. */
export async function buildQueryFile(
  { file: { path }, queries: labelled }: Script,
  schemaDatabase: SchemaDatabase,
  options: SqlOptions,
): Promise<{ file: QueryFile; diagnostics: readonly Diagnostic[] }> {
  const methods = new Map<string, Position>();
  const built = await mapStatements(schemaDatabase, labelled, async (one) => {
    const diagnostics: Diagnostic[] = [];
    const report: Report = (diagnostic) => void diagnostics.push(diagnostic);
    const isNamed = checkLabel(one, methods, report);
    const query = await buildSorted(one, options, report, (sorted, reportOwn) =>
      buildWithRowLists(sorted, schemaDatabase, options, reportOwn),
    );
    return { query: isNamed ? query : undefined, diagnostics };
  });
  return {
    file: { key: keyOfFile(path), path, queries: built.flatMap(({ query }) => query ?? []) },
    diagnostics: built.flatMap(({ diagnostics }) => diagnostics),
  };
}

/** Sorts the files by key, and reports those that share one. */
export function distinctFiles(files: readonly QueryFile[], report: Report): QueryFile[] {
  const byKey = new Map<string, QueryFile>();
  const startOf = ({ path }: QueryFile): Position => ({ path, line: 1, column: 1 });
  for (const file of files) {
    const other = byKey.get(file.key);
    if (other === undefined) byKey.set(file.key, file);
    else {
      const message = `Both \`${other.path}\` and \`${file.path}\` would be \`db.${file.key}\`.`;
      const related = [{ message: 'The other file is here.', at: startOf(other) }];
      report(
        errorAt(
          'sql/duplicate-file',
          message,
          startOf(file),
          'Rename one, or merge them.',
          related,
        ),
      );
    }
  }
  return [...byKey.values()].sort((a, b) => compareText(a.key, b.key));
}

/** The property of `db` that holds the statements of a file. */
export function keyOfFile(path: string): string {
  const stem = camelCase(path.slice(path.lastIndexOf('/') + 1).replace(/\.[^.]*$/, ''));
  return ['', 'query', 'queries'].includes(stem) ? 'queries' : `${stem}Queries`;
}

function checkLabel(
  { label, mark, at }: LabelledQuery,
  methods: Map<string, Position>,
  report: Report,
): boolean {
  const [word = ''] = mark.split(/\s/);
  if (word.startsWith(':') && !SQLC_MARKS.includes(word)) {
    report(
      warningAt(
        'sql/unknown-mark',
        `\`${word}\` is not one of sqlc's marks.`,
        at,
        didYouMean(word, SQLC_MARKS),
      ),
    );
  }
  if (!isPropertyName(label) || (mark !== '' && !mark.startsWith(':'))) {
    const whole = mark.startsWith(':') ? label : `${label} ${mark}`.trim();
    const name = camelCase(whole).replace(/^\d+/, '') || 'selectAll';
    report(
      errorAt(
        'sql/bad-label',
        `\`${whole}\` cannot be the name of a method.`,
        at,
        `Write it as one word, such as \`${lowerFirst(name)}\`.`,
      ),
    );
    return false;
  }
  const method = lowerFirst(label);
  const earlier = methods.get(method);
  if (earlier === undefined) methods.set(method, at);
  else {
    const related = [{ message: 'The first is here.', at: earlier }];
    report(
      errorAt(
        'sql/duplicate-label',
        `This file already has the label \`${method}\`.`,
        at,
        'Rename one of them.',
        related,
      ),
    );
  }
  return earlier === undefined;
}
