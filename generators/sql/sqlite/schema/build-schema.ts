import { errorAt } from '../../../diagnostics/diagnostic.js';
import type { SetupStatement } from '../../../ir/database.js';
import type { Report, SchemaInput } from '../../schema-database.js';
import type { LoadedMigrations } from '../../migrations/index.js';
import { readDefinition, type Definition } from '../../text/definition.js';
import { misquotedText } from '../../text/double-quotes.js';
import { allStatements, plainText } from '../../text/plain-statements.js';
import { placeOf, type SourceStatement } from '../../text/source-statement.js';
import { foldCase, isName, qualifiedName, quoteName, unquote } from '../../text/tokens.js';
import { Declarations } from '../../types/declarations.js';
import type { Engine, EngineError } from '../engine.js';
import { explainError, missingTable } from '../explain-error.js';
import { reportStrings, tryFixingQuotes, type Attempt } from '../fix-quotes.js';
import { storedColumns } from './stored-schema.js';
import { writeProbes } from './write-probes.js';

export interface BuiltSchema {
  readonly setup: readonly SetupStatement[];
  readonly declarations: Declarations;
  /** Whether an error is only a consequence of one that has already been reported. */
  isFollowOnError(engineError: EngineError): boolean;
}

const ORDER: Record<Definition['object'], number> = { TABLE: 0, INDEX: 0, VIEW: 1, TRIGGER: 2 };

/** Builds the schema in the engine, from migrations or from CREATEs in any order. */
export function buildSchema(input: SchemaInput, engine: Engine, report: Report): BuiltSchema {
  const declarations = new Declarations(foldCase);
  const setup: SetupStatement[] = [];
  const broken = new Set<string>();
  const isFollowOnError = ({ message }: EngineError): boolean =>
    broken.has(foldCase(missingTable(message) ?? ''));
  const noteBroken = ({ tokens }: SourceStatement): void => {
    // Even when a CREATE is too malformed to read, its name is among its first words.
    const target = readDefinition(tokens)?.target.token;
    const names = target
      ? [target]
      : /^CRE/.test(tokens[0]?.key ?? '')
        ? tokens.slice(2, 6).filter(isName)
        : [];
    if (tokens[0]?.key !== 'ALTER' && tokens[0]?.key !== 'DROP')
      for (const name of names) broken.add(foldCase(unquote(name)));
  };
  const refuse = (
    statement: SourceStatement,
    { engineError, text }: Omit<Attempt, 'strings'>,
  ): void => {
    if (engineError && !isFollowOnError(engineError))
      report(explainError({ ...engineError, text }, statement, engine));
  };

  engine.run('PRAGMA foreign_keys = OFF');
  const rank = ({ tokens }: SourceStatement): number =>
    ORDER[readDefinition(tokens)?.object ?? 'TABLE'];
  function defineAll(definitions: readonly SourceStatement[], ran: SetupStatement[]): void {
    let waiting = definitions
      .map((statement) => ({ statement, rank: rank(statement) }))
      .sort((a, b) => a.rank - b.rank)
      .map(({ statement }) => statement);
    const failures = new Map<SourceStatement, Attempt>();
    // A statement may fail only because it needs a later one, so failures are retried until none
    // succeeds.
    for (let before = Infinity; waiting.length < before;) {
      before = waiting.length;
      waiting = waiting.filter((statement) => {
        const attempt = define(statement, engine);
        if (attempt.engineError !== undefined) return failures.set(statement, attempt);
        reportStrings(statement, attempt, report);
        declarations.apply(statement);
        ran.push({ kind: 'schema', sql: attempt.text.text, at: placeOf(statement) });
        return false;
      });
    }
    waiting.forEach(noteBroken);
    for (const statement of waiting) {
      const attempt = failures.get(statement);
      if (attempt !== undefined) refuse(statement, attempt);
    }
  }

  defineAll(input.external, []);
  if (input.migrations !== undefined) {
    replay(input.migrations, engine, report, (statement, engineError) => {
      if (engineError === undefined) return declarations.apply(statement);
      refuse(statement, { engineError, text: plainText(statement) });
      noteBroken(statement);
    });
  }
  defineAll(input.definitions, setup);

  for (const statement of input.seeds) {
    // The app's functions are stubs that return NULL here, so a seed may break a constraint that it
    // keeps in the app.
    const attempt = tryFixingQuotes(statement, [], (sql) =>
      input.functions.length > 0 ? errorIn(engine.prepare(sql)) : engine.run(sql),
    );
    refuse(statement, attempt);
    reportStrings(statement, attempt, report);
    setup.push({ kind: 'seed', sql: attempt.text.text, at: placeOf(statement) });
  }
  return { setup, declarations, isFollowOnError };
}

export function errorIn(result: ReturnType<Engine['prepare']>): EngineError | undefined {
  return 'message' in result ? result : undefined;
}

/**
 * Runs a definition. SQLite checks the body of a view or trigger only on use, so this also prepares
 * a use of it.
 */
function define(statement: SourceStatement, engine: Engine): Attempt {
  const definition = readDefinition(statement.tokens);
  const probe = definition?.verb === 'CREATE' ? probeOf(definition, statement, engine) : undefined;
  const undo = (): void => {
    if (definition && probe)
      engine.run(`DROP ${definition.object} ${quoteName(definition.target.name)}`);
  };
  const attempt = (sql: string): EngineError | undefined => {
    const engineError = engine.run(sql);
    const message = engineError || !probe ? undefined : errorIn(engine.prepare(probe))?.message;
    if (message === undefined) return engineError;
    undo();
    return { message };
  };
  return tryFixingQuotes(statement, definition?.edits ?? [], attempt, undo);
}

function probeOf(
  { object, target }: Definition,
  { tokens }: SourceStatement,
  engine: Engine,
): string | undefined {
  if (object === 'VIEW') return `SELECT * FROM ${quoteName(target.name)}`;
  if (object !== 'TRIGGER') return undefined;
  const event = tokens.find(
    ({ key }) => key === 'INSERT' || key === 'UPDATE' || key === 'DELETE',
  )?.key;
  const table = qualifiedName(tokens, tokens.findIndex(({ key }) => key === 'ON') + 1)?.name ?? '';
  const probes = writeProbes(table, storedColumns(engine, table));
  return event === 'INSERT' || event === 'UPDATE' ? probes[event] : probes.DELETE;
}

/** Runs the migrations as the app will, and passes on each statement that the user wrote. */
function replay(
  { ir, scripts }: LoadedMigrations,
  engine: Engine,
  report: Report,
  after: (statement: SourceStatement, engineError: EngineError | undefined) => void,
): void {
  ir.forEach(({ statements, format }, index) => {
    const script = scripts[index];
    const written = new Map(
      (script ? allStatements(script) : []).map((one) => [plainText(one).text, one]),
    );
    for (const { sql, at } of statements) {
      const engineError = engine.run(sql);
      const source = written.get(sql);
      // At run time too, a .sqm file's "text" becomes a string once SQLite finds no such column.
      const mayFix =
        format === 'sqldelight' && misquotedText(engineError?.message ?? '') !== undefined;
      if (source !== undefined)
        after(source, mayFix ? define(source, engine).engineError : engineError);
      else if (engineError)
        report(errorAt('sql/refused', `SQLite refuses this: ${engineError.message}.`, at));
    }
  });
}
