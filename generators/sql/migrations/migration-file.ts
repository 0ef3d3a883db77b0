import type { MigrationFormat } from '../../ir/migrations.js';
import type { SourceFile } from '../../ir/source.js';
import { tokenize, type DialectName } from '../text/tokenize.js';
import { plainVersion } from '../../../runtime/database/migrate/versions.js';

const NUMBER = /^[Vv]?(\d{4}-\d\d-\d\d(?:-\d{4,})?|\d+)/;
const FLYWAY = /^V(\d+(?:[._]\d+)*)__/;
const MARKER = /^--\s*(\+goose\s+|\+migrate\s+|migrate:\s*)(up|down)\b/i;
/**
 * The down markers of tern and MyBatis. Run by mistake, a down part would drop what the up part
 * made.
 */
const DOWN_ONLY_MARKER = /^--[-\s]*(create above \/ drop below|\/\/\s*@undo)[-\s]*$/i;
/** A bare `-- Down` could be prose, so it counts only after its `-- Up`. */
const BARE_MARKER = /^--[-\s]*!?(up|down)(?:s| migration)?[-\s]*$/i;

export function isDownFile(path: string): boolean {
  // Flyway's undo files start with a U.
  return /(^|[./])down\.sql$/i.test(path) || /(^|\/)U\d[\d._]*__[^/]*$/.test(path);
}

/** A migration's name and number, from its file's name or else from its folder's. */
export function identify(path: string): { name: string; version: string } | undefined {
  const [file = '', folder = ''] = path.normalize('NFC').split('/').reverse();
  const name = /^(up|migration)\.sql$/i.test(file) ? folder : file;
  const parts = FLYWAY.exec(name)?.[1];
  if (parts !== undefined) return { name, version: plainVersion(parts.replaceAll('_', '.')) };
  const digits = NUMBER.exec(name)?.[1]?.replaceAll('-', '');
  return digits === undefined ? undefined : { name, version: String(BigInt(digits)) };
}

/** Replaces the file's down parts with spaces, so that lines and columns do not move. */
export function upPart(
  { path, text }: SourceFile,
  dialect: DialectName,
): { script: SourceFile; format: MigrationFormat } {
  if (path.endsWith('.sqm')) return { script: { path, text }, format: 'sqldelight' };
  let format: MigrationFormat = /\.up\.sql$/i.test(path) ? 'golang-migrate' : 'plain';
  let kept = '';
  let isDown = false;
  let hasBareUp = false;
  const advance = (end: number): void => {
    const part = text.slice(kept.length, end);
    kept += isDown ? part.replace(/[^\n]/g, ' ') : part;
  };
  for (const token of tokenize(text, dialect)) {
    if (token.kind !== 'comment') continue;
    const [, tool = '', named] = MARKER.exec(token.text) ?? [];
    const bare = format === 'plain' ? BARE_MARKER.exec(token.text)?.[1]?.toLowerCase() : undefined;
    hasBareUp ||= bare === 'up';
    const direction = DOWN_ONLY_MARKER.test(token.text)
      ? 'down'
      : (named?.toLowerCase() ?? (hasBareUp ? bare : undefined));
    if (direction === undefined) continue;
    advance(token.start);
    isDown = direction === 'down';
    if (/goose/i.test(tool)) format = 'goose';
    else if (tool.includes(':')) format = 'dbmate';
  }
  advance(text.length);
  if (format === 'plain' && /(^|\/)(V[\d._]+|R)__[^/]*$/.test(path)) format = 'flyway';
  return { script: { path, text: kept }, format };
}
