import { posix } from 'node:path';
import type { Migration, MigrationFormat } from '../../ir/migrations.js';
import { words } from '../../ir/names.js';
import type { DraftNote, DraftStep } from './draft-step.js';

const TIMESTAMP_DIGITS = 14;
const NOTE_MARKS = { 'drops-data': 'DROPS DATA', 'needs-review': 'REVIEW' };

/** Where a migration is, and how it is numbered. */
export type MigrationSlot = Pick<Migration, 'name' | 'path' | 'format' | 'version'>;

export function slugOf(title: string): string {
  return words(title).join('_').toLowerCase();
}

/**
 * The name and path of a project's first migration, from the first pattern that suits its kind of
 * SQL.
 */
export function firstSlot(
  title: string,
  patterns: readonly string[],
  usesSqlDelight: boolean,
): MigrationSlot | undefined {
  const inclusions = patterns.filter(
    (pattern) => !pattern.startsWith('!') && pattern.includes('*'),
  );
  const pattern =
    inclusions.find((one) => one.endsWith('.sqm') === usesSqlDelight) ?? inclusions[0];
  if (pattern === undefined) return undefined;
  let folder = posix.dirname(pattern.replace(/[*{[?].*/s, '_'));
  if (pattern.includes('**') && !/migrat/i.test(folder)) folder = posix.join(folder, 'migrations');
  let format: MigrationFormat = pattern.endsWith('.up.sql') ? 'golang-migrate' : 'plain';
  if (pattern.endsWith('.sqm')) format = 'sqldelight';
  const name =
    format === 'sqldelight'
      ? `1_${slugOf(title)}.sqm`
      : `0001_${slugOf(title)}${extensionOf(format)}`;
  return { name, path: posix.join(folder, name), format, version: '1' };
}

/** The name and path of the migration after `last`, in the same style. */
export function nextSlot(title: string, last: MigrationSlot, now: Date): MigrationSlot {
  const { format } = last;
  const [, prefix = '', digits = ''] = /^([Vv]?)(\d+)/.exec(last.name) ?? [];
  const following = BigInt(last.version.replace(/\..*/, '')) + 1n;
  const stamp = BigInt(now.toISOString().replace(/\D/g, '').slice(0, TIMESTAMP_DIGITS));
  const version = String(
    last.version.length === TIMESTAMP_DIGITS && stamp > following ? stamp : following,
  );
  const stem = `${prefix}${version.padStart(digits.length, '0')}${prefix ? '__' : '_'}${slugOf(title)}`;
  const file = posix.basename(last.path);
  const folder = posix.dirname(last.path);
  if (file.normalize('NFC') !== last.name) {
    return { name: stem, path: posix.join(folder, '..', stem, file), format, version };
  }
  const name = stem + extensionOf(format);
  return { name, path: posix.join(folder, name), format, version };
}

function extensionOf(format: MigrationFormat): string {
  if (format === 'sqldelight') return '.sqm';
  return format === 'golang-migrate' ? '.up.sql' : '.sql';
}

export function noteComment({ kind, text }: DraftNote): string {
  return `-- ${NOTE_MARKS[kind]}: ${text.replace(/[\r\n]+/g, ' ')}`;
}

export function migrationText(steps: readonly DraftStep[], format: MigrationFormat): string {
  const statement = (sql: string): string =>
    format === 'goose' && sql.includes(';')
      ? `-- +goose StatementBegin\n${sql};\n-- +goose StatementEnd`
      : `${sql}${/--.*$/.test(sql) ? '\n' : ''};`;
  const body = steps
    .map(({ statements, notes = [] }) =>
      [...notes.map(noteComment), ...statements.map(statement)].join('\n'),
    )
    .join('\n\n');
  if (format === 'goose') return `-- +goose Up\n${body}\n`;
  return format === 'dbmate' ? `-- migrate:up\n${body}\n\n-- migrate:down\n` : `${body}\n`;
}
