import type { FieldOptions, ModelOptions } from '../../config/model-config.js';
import type { SqlOptions } from '../../config/sql-config.js';
import type { ApiIr, Field, ObjectShape, Shape } from '../../ir/api.js';
import { caseless } from '../../ir/names.js';
import { findPath, mayBeNullish } from '../../link/convert/find-path.js';
import { coreOf } from '../../link/convert/link-type.js';
import { Mismatch } from '../../link/convert/mismatch.js';
import { snakeCase } from './sql-name.js';

const DEEPEST = 3;

/** A column's type in SQLite, and in PostgreSQL. */
const TYPES = {
  string: ['TEXT', 'text'],
  integer: ['INTEGER', 'integer'],
  long: ['INTEGER', 'bigint'],
  number: ['REAL', 'double precision'],
  boolean: ['BOOLEAN', 'boolean'],
  bigint: ['INTEGER AS bigint', 'bigint'],
  date: ['TEXT AS Date', 'timestamptz'],
  json: ['TEXT AS Json', 'jsonb'],
} as const;

export interface DraftColumn {
  readonly name: string;
  readonly type: string;
  /** Its source may be null or absent. */
  readonly nullable: boolean;
}

export interface DraftTable {
  readonly columns: readonly DraftColumn[];
  readonly key: readonly string[];
  /** The fields that get no column. Most are objects that belong in tables of their own. */
  readonly leftOut: readonly string[];
}

export interface DraftSource {
  readonly name: string;
  readonly shape: ObjectShape;
  readonly api: ApiIr;
  /** Absent when the config has no such model yet. */
  readonly options: ModelOptions | undefined;
}

/** Drafts a column for each field that fits in one, and for each entry of the model's `fields`. */
export function draftColumns(
  { name, shape, api, options }: DraftSource,
  sql: SqlOptions,
): DraftTable {
  const typeOf = (value: Shape): string | undefined => columnType(value, api, sql);
  const configured = Object.entries(options?.fields ?? {}).map(([column, rule]) =>
    configuredColumn(column, rule, { name, shape, api, options }, typeOf),
  );
  const renamed = Object.values(options?.fields ?? {}).flatMap(({ from = [] }) =>
    from.map(caseless),
  );
  const columns: DraftColumn[] = [];
  const leftOut: string[] = [];
  for (const field of shape.fields.filter(({ key }) => key !== '__typename')) {
    const own = configured.find((column) => caseless(column.name) === caseless(field.key));
    const type = typeOf(field.shape);
    const isSole = shape.fields.every(
      (other) => other === field || caseless(other.key) !== caseless(field.key),
    );
    if (own !== undefined) columns.push(own);
    else if (renamed.includes(caseless(field.key))) continue;
    else if (type === undefined || !isSole || !/^\p{L}/u.test(snakeCase(field.key)))
      leftOut.push(field.key);
    else columns.push({ name: snakeCase(field.key), type, nullable: isNullable(field, api) });
  }
  const all = [...new Set([...columns, ...configured])];
  const named = (wanted: string): string[] =>
    all.filter((column) => caseless(column.name) === caseless(wanted)).map((column) => column.name);
  const usual = ['id', `${name}_id`, 'uuid'].flatMap(named).slice(0, 1);
  return { columns: all, key: options?.key?.flatMap(named) ?? usual, leftOut };
}

function isNullable({ optional, shape }: Field, api: ApiIr): boolean {
  const { nullable, form } = coreOf(shape, api);
  return optional || nullable || form.kind === 'unknown';
}

function configuredColumn(
  name: string,
  rule: FieldOptions,
  { shape, api }: DraftSource,
  typeOf: (value: Shape) => string | undefined,
): DraftColumn {
  const isPlain =
    !rule.map && !rule.values && !rule.parent && !rule.local && rule.value === undefined;
  const found = isPlain ? findPath(shape, rule.from?.[0] ?? name, api) : undefined;
  const text = typeOf({ kind: 'string' }) ?? '';
  if (found === undefined || found instanceof Mismatch) {
    const kind = typeof rule.value;
    const type =
      kind === 'number'
        ? typeOf({ kind, integer: Number.isInteger(rule.value) })
        : kind === 'boolean'
          ? typeOf({ kind })
          : text;
    return { name, type: type ?? text, nullable: rule.parent === undefined };
  }
  const isFilled = rule.required === true || rule.fallback != null;
  const type = typeOf(found.field.shape as Shape) ?? typeOf({ kind: 'unknown' }) ?? text;
  return { name, type, nullable: !isFilled && mayBeNullish(found.steps) };
}

function columnType(shape: Shape, api: ApiIr, { dialect, types }: SqlOptions): string | undefined {
  const spelled = (kind: keyof typeof TYPES): string => TYPES[kind][dialect === 'sqlite' ? 0 : 1];
  const { form } = coreOf(shape, api);
  switch (form.kind) {
    case 'string':
    case 'boolean':
    case 'bigint':
    case 'date':
      return spelled(form.kind);
    case 'number':
      return spelled(!form.integer ? 'number' : api.protocol === 'graphql' ? 'integer' : 'long');
    case 'enum': {
      // No CHECK, so that a value which the server adds later can still be stored.
      const kinds = new Set(
        form.values.map((value) => (Number.isInteger(value) ? 'integer' : typeof value)),
      );
      const kind = (['string', 'integer', 'boolean'] as const).find((one) => kinds.has(one));
      return spelled(kinds.size === 1 && kind ? kind : 'json');
    }
    case 'custom': {
      const isSame = (type: unknown): boolean =>
        JSON.stringify(type) === JSON.stringify(form.adapter);
      const name = Object.keys(types).find((one) => isSame(types[one]));
      return name && `${spelled('string')} AS ${name}`;
    }
    case 'list': {
      const item = coreOf(form.item, api);
      const isSimple =
        dialect === 'sqlite' &&
        !item.nullable &&
        ['string', 'number', 'boolean'].includes(item.form.kind);
      if (isSimple) return `${spelled('json')}<${item.form.kind}[]>`;
    }
  }
  return isValue(form, api, 0) ? spelled('json') : undefined;
}

/** Whether the shape can be stored as JSON: it holds no object with an identity, and no file. */
function isValue(shape: Shape, api: ApiIr, depth: number): boolean {
  const { form } = coreOf(shape, api);
  if (form.kind === 'list') return depth < DEEPEST && isValue(form.item, api, depth + 1);
  if (form.kind === 'union')
    return depth < DEEPEST && form.members.every((member) => isValue(member, api, depth + 1));
  if (form.kind !== 'object') return !['binary', 'void', 'custom'].includes(form.kind);
  return (
    depth < DEEPEST &&
    form.fields.every(
      (field) => caseless(field.key) !== 'id' && isValue(field.shape, api, depth + 1),
    )
  );
}
