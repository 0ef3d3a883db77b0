import type { SqlOptions } from '../../config/sql-config.js';
import { errorAt, warningAt } from '../../diagnostics/diagnostic.js';
import type { Parameter, Query } from '../../ir/database.js';
import { compareText, isPropertyName, lowerFirst } from '../../ir/names.js';
import type { InferenceDialect } from '../infer/dialect.js';
import { inferStatement, type Inferred } from '../infer/infer-statement.js';
import { CannotFollow } from '../infer/query-tree.js';
import type { Output } from '../infer/scope.js';
import { UNKNOWN } from '../infer/value-types.js';
import type { Examined, SchemaDatabase, Report } from '../schema-database.js';
import { commentsAbove, described } from '../text/description.js';
import { placeOf, type SourceStatement } from '../text/source-statement.js';
import type { LabelledQuery } from '../text/split-script.js';
import { buildColumns } from './build-columns.js';
import { buildParameters } from './build-parameters.js';
import { Overrides } from './overrides.js';

interface ExaminedStatement {
  readonly source: SourceStatement;
  readonly examined: Examined;
  readonly inferred: Inferred | CannotFollow | undefined;
}

/**
 * Checks and types one label's statements. Returns `undefined` if the database rejects any of them.
 */
export async function buildQuery(
  labelled: LabelledQuery,
  schemaDatabase: SchemaDatabase,
  options: SqlOptions,
  report: Report,
): Promise<Query | undefined> {
  const parts: ExaminedStatement[] = [];
  for (const source of labelled.statements) {
    const examined = await schemaDatabase.examine(source, report);
    if (examined)
      parts.push({ source, examined, inferred: tryToInfer(examined, schemaDatabase.dialect) });
  }
  const last = parts.at(-1);
  if (last === undefined || parts.length < labelled.statements.length) return undefined;

  const { camelCase } = options;
  const overrides = new Overrides(labelled, options, report, schemaDatabase.resolveType);
  const occurrences = parts.flatMap(({ source, examined, inferred }) =>
    examined.placeholders.map((placeholder, index) => ({
      placeholder,
      at: placeOf(source, placeholder),
      uses: inferred instanceof CannotFollow ? undefined : (inferred?.uses.of(index) ?? []),
      described: examined.types?.parameter(
        index,
        inferred && 'uses' in inferred ? inferred.uses : undefined,
      ),
    })),
  );
  const parameters = buildParameters(occurrences, overrides, camelCase, report);
  const boundIn = ({ examined }: ExaminedStatement): Parameter[] =>
    examined.placeholders.flatMap(({ identity }) => parameters.get(identity) ?? []);

  const outputs = outputsOf(last, boundIn(last), schemaDatabase.dialect).map(
    (output, index) => last.examined.types?.column(index, output) ?? output,
  );
  const at = placeOf(last.source);
  const row = buildColumns(outputs, last.examined.embeds, { overrides, camelCase, at, report });
  overrides.finish();
  // A SELECT that exists for a function's side effect must run when it is called, as a write does.
  const isForEffect = schemaDatabase.selectsHaveEffects && labelled.mark.startsWith(':exec');
  const onlyReads = !isForEffect && parts.every(({ examined }) => examined.readOnly);
  const query: Query = {
    method: lowerFirst(labelled.label),
    kind: row.columns.length > 0 && onlyReads ? 'read' : 'write',
    ...(onlyReads && last.examined.hasEffect && { hasEffect: true }),
    parameters: [...parameters.values()],
    statements: await Promise.all(
      parts.map(async (part) => ({
        sql: await part.examined.finish(
          part.inferred && 'stars' in part.inferred ? part.inferred.stars : [],
          boundIn(part),
        ),
        bindings: [
          ...boundIn(part),
          ...(part.examined.repeated ?? []).flatMap((index) => boundIn(part)[index] ?? []),
        ].map(({ key }) => key),
      })),
    ),
    ...row,
    reads: sortedNames(parts.flatMap(({ examined }) => examined.reads)),
    writes: sortedNames(parts.flatMap(({ examined }) => examined.writes)),
    ...descriptionOf(labelled),
    at: labelled.at,
  };
  for (const part of parts) reportUnfollowed(part, query, report);
  return query;
}

function tryToInfer(
  { tree, columns }: Examined,
  dialect: InferenceDialect,
  parameters?: readonly Parameter[],
): ExaminedStatement['inferred'] {
  if (tree === undefined || tree instanceof CannotFollow) return tree;
  try {
    const inferred = inferStatement(tree, dialect, parameters);
    // If inference finds a different number of columns than the database, it has misread the
    // statement.
    return inferred.columns.length === columns.length ? inferred : new CannotFollow('its columns');
  } catch (error) {
    if (error instanceof CannotFollow) return error;
    throw error;
  }
}

function outputsOf(
  part: ExaminedStatement,
  parameters: readonly Parameter[],
  dialect: InferenceDialect,
): readonly Output[] {
  const { examined } = part;
  if (examined.columns.length === 0) return [];
  const inferred =
    parameters.length === 0 ? part.inferred : tryToInfer(examined, dialect, parameters);
  if (inferred !== undefined && 'columns' in inferred) return inferred.columns;
  return examined.columns.map((name) => ({
    name,
    unnamed:
      name.includes('(') && !isPropertyName(name)
        ? { suggestedKey: /^(\w+)\(/.exec(name)?.[1]?.toLowerCase() }
        : undefined,
    value: { type: UNKNOWN, nullable: true },
  }));
}

function reportUnfollowed(
  { source, inferred, examined }: ExaminedStatement,
  query: Query,
  report: Report,
): void {
  if (!(inferred instanceof CannotFollow)) return;
  const at = placeOf(source);
  if (examined.embeds.length > 0) {
    const message = `Tenon cannot follow ${inferred.message}, so it cannot nest rows here.`;
    report(errorAt('sql/bad-embed', message, at, 'List the columns in place of `sqlc.embed`.'));
  } else if ([...query.parameters, ...query.columns].some(({ type }) => type.kind === 'unknown')) {
    const message = `Tenon cannot follow ${inferred.message}, so \`${query.method}\` has the widest types.`;
    const hint =
      'Give its types in comments, such as `-- @column id: number` and `-- @param name: string`.';
    report(warningAt('sql/cannot-infer', message, at, hint));
  }
}

function sortedNames(names: readonly string[]): string[] {
  return [...new Set(names)].sort(compareText);
}

/** The comments just above the label, and those between it and its statement. */
function descriptionOf({ comments, start, statements }: LabelledQuery): { description?: string } {
  const [first] = statements;
  if (first === undefined) return {};
  const between =
    statements.length > 1 ? [] : first.comments.filter(({ end }) => end <= first.start);
  return described([...commentsAbove(first.file.text, comments, start), ...between]);
}
