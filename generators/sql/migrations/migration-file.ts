import type { MigrationFormat } from '../../ir/migrations.js';
import type { SourceFile } from '../../ir/source.js';
import { tokenize, type DialectName } from '../text/tokenize.js';

const NUMBER = /^[Vv]?(\d{4}-\d\d-\d\d(?:-\d{4,})?|\d+)/;
const MARKER = /^--\s*(\+goose\s+|\+migrate\s+|migrate:\s*)(up|down)\b/i;

export function isDownFile(path: string): boolean {
  return /(^|[./])down\.sql$/i.test(path);
}

/** A migration's name and number, from its file's name or else from its folder's. */
export function identify(path: string): { name: string; version: string } | undefined {
  const [file = '', folder = ''] = path.normalize('NFC').split('/').reverse();
  const name = /^(up|migration)\.sql$/i.test(file) ? folder : file;
  const digits = NUMBER.exec(name)?.[1]?.replaceAll('-', '');
  return digits === undefined ? undefined : { name, version: String(BigInt(digits)) };
}

/** The file with its down parts turned to spaces, so that positions in it stay true. */
export function upPart(
  { path, text }: SourceFile,
  dialect: DialectName,
): { script: SourceFile; format: MigrationFormat } {
  if (path.endsWith('.sqm')) return { script: { path, text }, format: 'sqldelight' };
  let format: MigrationFormat = /\.up\.sql$/i.test(path) ? 'golang-migrate' : 'plain';
  let kept = '';
  let isDown = false;
  const advance = (end: number): void => {
    const part = text.slice(kept.length, end);
    kept += isDown ? part.replace(/[^\n]/g, ' ') : part;
  };
  for (const token of tokenize(text, dialect)) {
    const [, tool, direction] = (token.kind === 'comment' && MARKER.exec(token.text)) || [];
    if (tool === undefined) continue;
    advance(token.start);
    isDown = direction?.toLowerCase() === 'down';
    if (/goose/i.test(tool)) format = 'goose';
    else if (tool.includes(':')) format = 'dbmate';
  }
  advance(text.length);
  return { script: { path, text: kept }, format };
}
