import type { SchemaMigration } from '../../schema.js';
import type { Session } from '../../session.js';

/** What another migration tool has recorded in a database. */
export interface ToolRecord {
  readonly versions: readonly string[];
  /**
   * Whether it lists the app's whole history and nothing else. If so, a version that the app lacks
   * means a newer database, and `baseline` adds nothing.
   */
  readonly isComplete?: boolean;
  /** For each repeatable migration's name, the tool's checksum of the text that it last ran. */
  readonly repeated?: ReadonlyMap<unknown, string>;
  /** Adds to the record, so that the tool will not run the migration again. */
  add?(migration: SchemaMigration): Promise<unknown>;
}

export type Row = Readonly<Record<string, unknown>>;

/** A tool's table as it was found, and what Tenon knows beside it. */
export interface ToolTable {
  readonly session: Session;
  readonly table: string;
  readonly rows: readonly Row[];
  readonly migrations: readonly SchemaMigration[];
  /** The versions in Tenon's own record. */
  readonly recorded: readonly string[];
}

export type ToolReader = (found: ToolTable) => ToolRecord | undefined;

export function isTrue(value: unknown): boolean {
  return /^(1|t|true)$/.test(String(value));
}

export function versionsWhere(
  migrations: readonly SchemaMigration[],
  hasRun: (migration: SchemaMigration, index: number) => boolean,
): string[] {
  return migrations.filter(hasRun).map(({ version }) => version);
}

/** The digits that a file's name starts with, leading zeros and all. */
export function digitsOf(name: unknown): string {
  return /\d+/.exec(String(name).replace(/(?<=\d)-(?=\d)/g, ''))?.[0] ?? '';
}
