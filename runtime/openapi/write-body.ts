import { joinMultipart, partHead, type Part } from '../transport/multipart.js';
import type { Route, Style, Styles, Values } from './routes.js';
import { isRecord, joinPairs, pairsOf, spell, styled, verbatim } from './styles.js';
import { randomToken, writeJson } from './write-json.js';

/** Bytes to send. A `File` brings its name and type along. */
export type Upload = Blob | ArrayBuffer | ArrayBufferView;

export interface WrittenBody {
  readonly content: string | Blob;
  readonly type: string;
}

export function writeBody(
  { body, styles }: Route,
  value: unknown,
  idempotencyKey?: string,
): WrittenBody | undefined {
  if (body === undefined || value === undefined) return undefined;
  const { format, type } = body;
  switch (format) {
    case 'json':
      return { content: writeJson(value), type };
    case 'form':
      return { content: writeForm(value as Values, styles?.['body']), type };
    case 'multipart':
      return writeMultipart(value as Values, styles?.['body'], type, idempotencyKey);
    default: {
      const content = isUpload(value) ? toBlob(value) : spell(value);
      return { content, type: typeOf(content, type) };
    }
  }
}

function writeForm(values: Values, styles: Styles | undefined): string {
  const pairs = styled(values, styles).flatMap(([name, value, style]) => {
    const isJson = style.style === undefined && isRecord(value);
    return pairsOf(name, isJson ? spell(value) : value, style, encodeURIComponent);
  });
  return joinPairs(pairs, '&');
}

/** Written by hand, as `FormData` cannot give a part a type without making it a file. */
function writeMultipart(
  values: Values,
  styles: Styles | undefined,
  type: string,
  seed: string = randomToken(),
): WrittenBody {
  const parts = styled(values, styles).flatMap(([name, value, style]) =>
    partsOf(name, value, style),
  );
  const { content, boundary } = joinMultipart(parts, seed);
  return { content, type: `${type.replace(/;.*/s, '')}; boundary=${boundary}` };
}

function partsOf(name: string, value: unknown, style: Style): Part[] {
  const items: unknown[] = Array.isArray(value) ? value : [value];
  const isStyled = style.style !== undefined || style.explode !== undefined;
  if (isStyled && !items.some(isUpload)) {
    return pairsOf(name, value, { ...style, allowReserved: false }, verbatim).map(([key, text]) => [
      partHead(key),
      text,
    ]);
  }
  // A list whose part is declared as JSON is one JSON array.
  const isJson = /json/i.test(style.type ?? '') && !items.some(isUpload);
  return (isJson ? [value] : items)
    .filter((item) => item != null)
    .map((item) => {
      if (isUpload(item)) {
        const blob = toBlob(item);
        const filename = 'name' in blob && typeof blob.name === 'string' ? blob.name : 'blob';
        return [partHead(name, typeOf(blob, style.type ?? '*/*'), filename), blob];
      }
      const isNested = isRecord(item) || Array.isArray(item);
      const declared = style.type === undefined ? undefined : typeOf('', style.type);
      return [partHead(name, declared ?? (isNested ? 'application/json' : undefined)), spell(item)];
    });
}

/** The declared type, unless that leaves a choice: then the content's own. */
function typeOf(content: string | Blob, declared: string): string {
  const [first = declared, ...others] = declared.split(/\s*,\s*/);
  const isOpen = first.includes('*');
  if (typeof content === 'string') return isOpen ? 'text/plain' : first;
  if (content.type !== '' && (isOpen || others.length > 0)) return content.type;
  return isOpen ? 'application/octet-stream' : first;
}

function isUpload(value: unknown): value is Upload {
  return value instanceof Blob || value instanceof ArrayBuffer || ArrayBuffer.isView(value);
}

function toBlob(upload: Upload): Blob {
  return upload instanceof Blob ? upload : new Blob([upload as BlobPart]);
}
