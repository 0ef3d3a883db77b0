import { joinMultipart, partHead, type Part } from '../transport/multipart.js';
import { own, type OtherBody, type Route, type Style, type Styles, type Values } from './routes.js';
import { isRecord, joinPairs, pairsOf, spell, styled, verbatim } from './styles.js';
import { randomToken, RECORD_SEPARATOR, writeJson } from '../values/write-json.js';
import { isBlob, makeBlob, nameOfBlob, refuseFileReference } from '../values/blobs.js';

/** Bytes to send. A `File` brings its name and type along. */
export type Upload = Blob | ArrayBuffer | ArrayBufferView;

export interface WrittenBody {
  readonly content: string | Blob;
  readonly type: string;
}

export function writeBody(
  { method, body, otherBodies = [], styles }: Route,
  value: unknown,
  idempotencyKey?: string,
): WrittenBody | undefined {
  if (body === undefined || value === undefined) return undefined;
  const kind = otherBodies.length > 0 ? kindOf(value) : undefined;
  const other = otherBodies.find(({ holds, keys }) => holds === kind && hasOnly(value, keys));
  const { format, type } = other ?? body;
  const fieldStyles = other ? other.styles : styles?.['body'];
  const fields = (): Values => {
    if (method === 'PATCH') refuseEmptyLists(value as Values, fieldStyles, format);
    const takesJson = [body, ...otherBodies].some((one) => one.format === 'json');
    const needsNulls = method === 'PATCH' || (takesJson && format === 'multipart');
    return needsNulls ? withBlankNulls(value as Values, fieldStyles) : (value as Values);
  };
  switch (format) {
    case 'json':
      return { content: writeJson(value), type };
    case 'lines': {
      const start = /json-seq/i.test(type) ? RECORD_SEPARATOR : '';
      const lines = (value as unknown[]).map((item) => `${start}${writeJson(item)}\n`);
      return { content: lines.join(''), type };
    }
    case 'form':
      return { content: writeForm(fields(), fieldStyles), type };
    case 'multipart':
      return writeMultipart(fields(), fieldStyles, type, idempotencyKey);
    default: {
      const content = isUpload(value) ? toBlob(value) : spell(value);
      return { content, type: typeOf(content, type) };
    }
  }
}

function kindOf(value: unknown): OtherBody['holds'] | undefined {
  if (isUpload(value)) return 'bytes';
  if (typeof value === 'string') return 'text';
  if (Array.isArray(value)) return 'list';
  if (!isRecord(value)) return undefined;
  return holdsUpload(value) ? 'files' : 'object';
}

function holdsUpload(value: unknown): boolean {
  if (isUpload(value)) return true;
  return typeof value === 'object' && value !== null && Object.values(value).some(holdsUpload);
}

function hasOnly(value: unknown, keys: readonly string[] | undefined): boolean {
  return (
    keys === undefined ||
    Object.entries(Object(value)).every(([key, one]) => one === undefined || keys.includes(key))
  );
}

/** A form has no field for an empty list, and a PATCH leaves alone what it does not name. */
function refuseEmptyLists(values: Values, styles: Styles | undefined, format: string): void {
  for (const [name, value, style] of styled(values, styles)) {
    const leaves = style.style === 'deepObject' ? leavesOf(name, value) : [[name, value] as const];
    const [empty] = leaves.find(([, one]) => Array.isArray(one) && one.length === 0) ?? [];
    if (empty === undefined) continue;
    if (format === 'multipart' && isJsonPart(value, style)) continue;
    throw new TypeError(
      `\`body.${empty}\` is an empty list, which a form cannot carry, so the PATCH would leave it as it is. Leave it out, or clear it in a call that is sent as JSON, with no file.`,
    );
  }
}

/** The fields of a `deepObject`, as `a[b][0]`. An empty list is one too. */
function leavesOf(name: string, value: unknown): (readonly [string, unknown])[] {
  const isBranch = Array.isArray(value) ? value.length > 0 : isRecord(value) && !isUpload(value);
  if (!isBranch) return [[name, value]];
  return Object.entries(value as Values).flatMap(([key, one]) => leavesOf(`${name}[${key}]`, one));
}

/** Servers take a blank field for `null`, except where the field is JSON. */
function withBlankNulls(values: Values, styles: Styles | undefined): Values {
  const blanked = (value: unknown, isDeep: boolean): unknown => {
    if (value === null) return '';
    if (!isDeep || !isRecord(value) || isUpload(value)) return value;
    return Object.fromEntries(Object.entries(value).map(([key, one]) => [key, blanked(one, true)]));
  };
  return Object.fromEntries(
    Object.entries(values).map(([key, value]) => {
      const style = own(styles, key) ?? {};
      const isJsonNull = value === null && isJsonPart(value, style);
      return [key, isJsonNull ? 'null' : blanked(value, style.style === 'deepObject')];
    }),
  );
}

/** A list whose part is declared as JSON is one JSON array. */
function isJsonPart(value: unknown, { type = '', style, explode }: Style): boolean {
  return /json/i.test(type) && style === undefined && explode === undefined && !holdsUpload(value);
}

export function writeForm(values: Values, styles: Styles | undefined): string {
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
  if (items.some((item) => !isUpload(item) && holdsUpload(item))) {
    if (style.style === 'deepObject')
      return leavesOf(name, value).flatMap(([key, leaf]) => partsOf(key, leaf, {}));
    throw new TypeError(
      `\`body.${name}\` has a file inside it, and the description does not say what to name that part. If the server reads \`${name}[key]\`, give the field \`style: deepObject\` in its \`encoding\`, with an overlay.`,
    );
  }
  const isStyled = style.style !== undefined || style.explode !== undefined;
  if (isStyled && !items.some(isUpload)) {
    return pairsOf(name, value, { ...style, allowReserved: false }, verbatim).map(([key, text]) => [
      partHead(key),
      text,
    ]);
  }
  return (isJsonPart(value, style) ? [value] : items)
    .filter((item) => item != null)
    .map((item) => {
      if (isUpload(item)) {
        const blob = toBlob(item);
        return [
          partHead(name, typeOf(blob, style.type ?? '*/*'), nameOfBlob(blob) ?? 'blob'),
          blob,
        ];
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
  if (content.type && (isOpen || others.length > 0)) return content.type;
  return isOpen ? 'application/octet-stream' : first;
}

function isUpload(value: unknown): value is Upload {
  refuseFileReference(value);
  return isBlob(value) || value instanceof ArrayBuffer || ArrayBuffer.isView(value);
}

function toBlob(upload: Upload): Blob {
  return isBlob(upload) ? upload : makeBlob([upload]);
}
