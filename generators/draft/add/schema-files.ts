import type { Schema } from '../../../runtime/database/schema.js';
import { DEFAULT_MIGRATIONS, DEFAULT_SQL_FILES, type SqlOptions } from '../../config/sql-config.js';
import type { Options } from '../../config/tenon-config.js';
import { errorAt, isError } from '../../diagnostics/diagnostic.js';
import type { DatabaseIr } from '../../ir/database.js';
import type { Position } from '../../ir/source.js';
import { matchingPaths } from '../../pipeline/files/find-files.js';
import { backendFor } from '../../sql/choose-backend.js';
import type { DraftStep } from '../../sql/migrations/draft-step.js';
import { migrationText, nextSlot } from '../../sql/migrations/next-file.js';
import { planNewMigration } from '../../sql/migrations/plan-new-migration.js';
import { readSnapshots } from '../../sql/migrations/snapshots.js';
import { appended } from '../edit/draft.js';
import { withLastSemicolon } from '../edit/sql-editor.js';
import { usualStatements } from '../guess/draft-statements.js';
import { sqlName } from '../guess/sql-name.js';
import { inCreationOrder, tableStatements } from '../layer/print-table.js';
import type { Table } from '../layer/table.js';
import { loadExisting, statementFile } from '../scaffold-models.js';
import { AddFailure } from './added.js';
import type { Workspace } from './workspace.js';

const MOST_TITLES = 3;

/** A change to a table that exists, both as a migration's step and as an edit of its `CREATE TABLE`. */
export interface SchemaChange {
  readonly title: string;
  readonly step: DraftStep;
  readonly edit: { readonly at: Position; readonly apply: (text: string) => string };
}

/** Puts drafted tables and columns where the project keeps its schema: in its files, or in its migrations. */
export class SchemaFiles {
  /** The project's `sql` options, with any pattern that the new files need. */
  sql: SqlOptions;
  readonly #before: DatabaseIr | undefined;
  readonly #options: Options;
  readonly #workspace: Workspace;
  readonly #now = new Date();
  #title = '';

  constructor(
    before: DatabaseIr | undefined,
    sql: SqlOptions,
    options: Options,
    workspace: Workspace,
  ) {
    [this.#before, this.sql, this.#options, this.#workspace] = [before, sql, options, workspace];
  }

  /** Drafts the files, and gives the database that results. */
  async draft(
    tables: readonly Table[],
    changes: readonly SchemaChange[],
  ): Promise<DatabaseIr | undefined> {
    const [workspace, before, { dialect }] = [this.#workspace, this.#before, this.sql];
    const titles = [
      ...tables.map(({ name }) => `add ${name}`),
      ...changes.map(({ title }) => title),
    ];
    this.#title = titles.length > MOST_TITLES ? `${titles[0]} and more` : titles.join(' ');
    if (titles.length === 0) return before;
    if (!this.sql.migrate) {
      const message = 'Another tool owns this schema, so Tenon cannot add tables or columns to it.';
      const hint =
        'Create them with that tool and add their models. `tenon add` then drafts the entries.';
      throw new AddFailure(
        errorAt('add/foreign-schema', message, { config: ['sql', 'migrate'] }, hint),
      );
    }
    const last = before?.setup.some(({ kind }) => kind === 'schema')
      ? undefined
      : before?.migrations.findLast(({ isRepeatable }) => !isRepeatable);
    const ordered = inCreationOrder(tables);
    if (last) {
      const { path, format } = nextSlot(this.#title, last, this.#now);
      const steps = [
        ...changes.map(({ step }) => step),
        ...ordered.map((table) => ({ statements: tableStatements(table, dialect) })),
      ];
      workspace.write(path, migrationText(steps, format));
    } else {
      // From the end of each file, so that an edit moves no table that is still to be edited.
      for (const { edit } of changes.toSorted(
        (left, right) => right.edit.at.line - left.edit.at.line,
      ))
        workspace.write(edit.at.path, edit.apply(workspace.read(edit.at.path) ?? ''));
    }
    const paths = await workspace.run((context) =>
      ordered.map(({ name }) => statementFile(name, before, { options: this.#options, context })),
    );
    for (const [index, table] of ordered.entries())
      this.#addFile(paths[index] ?? '', table, last === undefined);
    return workspace.run((context) => loadExisting(this.sql, context));
  }

  /** Where the files are the schema, drafts the migration that takes existing databases to it. */
  async migrate(database: DatabaseIr | undefined, generated: Schema | undefined): Promise<void> {
    const before = this.#before;
    const isInFiles = before?.setup.some(({ kind }) => kind === 'schema');
    if (
      !database ||
      !isInFiles ||
      this.#title === '' ||
      (!generated && database.migrations.length === 0)
    )
      return;
    const patterns = this.sql.migrations ?? DEFAULT_MIGRATIONS;
    const { files, diagnostics } = await this.#workspace.run(async (context) =>
      planNewMigration({
        backend: backendFor(database.dialect),
        context,
        title: this.#title,
        empty: false,
        database,
        patterns,
        snapshots: await readSnapshots(patterns, database.migrations, context, database.dialect),
        generated,
        now: this.#now,
      }),
    );
    if (diagnostics.some(isError)) throw new AddFailure(...diagnostics.filter(isError));
    for (const { path, text } of files) this.#workspace.write(path, text);
  }

  #addFile(path: string, table: Table, hasSchema: boolean): void {
    const { dialect, files = DEFAULT_SQL_FILES } = this.sql;
    const text = this.#workspace.read(path);
    const outline = { name: sqlName(table.name, dialect), columns: [], key: table.key };
    // A file that is there already may have a statement of this name.
    const queries = text === undefined ? usualStatements(outline, dialect).slice(0, 1) : [];
    const blocks = [
      ...(hasSchema ? tableStatements(table, dialect) : []),
      ...queries.map(
        ([label, sql]) => `${path.endsWith('.sq') ? `${label}:` : `-- name: ${label}`}\n${sql}`,
      ),
    ];
    if (blocks.length === 0) return;
    this.#workspace.write(
      path,
      appended(
        withLastSemicolon(text ?? '', dialect),
        blocks.map((block) => `${block};\n`).join('\n'),
      ),
    );
    if (matchingPaths(this.#workspace.root, [path], files).length === 0)
      this.sql = { ...this.sql, files: [...files, path] };
  }
}
