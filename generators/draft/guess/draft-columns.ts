import type { FieldOptions, ModelOptions } from '../../config/model-config.js';
import type { SqlOptions } from '../../config/sql-config.js';
import type { ApiIr, Field, ObjectShape, Shape } from '../../ir/api.js';
import { caseless } from '../../ir/names.js';
import { coreOf } from '../../ir/shapes.js';
import { findPath, mayBeNullish } from '../../link/convert/find-path.js';
import { Mismatch } from '../../link/convert/mismatch.js';
import { idField } from '../resources/envelopes.js';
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
  const usual = named(idField(shape, [name], api)?.key ?? 'id').slice(0, 1);
  return { columns: all, key: options?.key?.flatMap(named) ?? usual, leftOut };
}

export function isNullable({ optional, shape }: Field, api: ApiIr): boolean {
  const { nullable, type } = coreOf(shape, api);
  return optional || nullable || type.kind === 'unknown';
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

export function columnType(
  shape: Shape,
  api: ApiIr,
  { dialect, types }: SqlOptions,
): string | undefined {
  const spelled = (kind: keyof typeof TYPES): string => TYPES[kind][dialect === 'sqlite' ? 0 : 1];
  const core = coreOf(shape, api).type;
  switch (core.kind) {
    case 'string':
    case 'boolean':
    case 'bigint':
    case 'date':
      return spelled(core.kind);
    case 'number':
      return spelled(!core.integer ? 'number' : api.protocol === 'graphql' ? 'integer' : 'long');
    case 'enum': {
      // No CHECK, so that a value which the server adds later can still be stored.
      const kinds = new Set(
        core.values.map((value) => (Number.isInteger(value) ? 'integer' : typeof value)),
      );
      const kind = (['string', 'integer', 'boolean'] as const).find((one) => kinds.has(one));
      return spelled(kinds.size === 1 && kind ? kind : 'json');
    }
    case 'custom': {
      const isSame = (type: unknown): boolean =>
        JSON.stringify(type) === JSON.stringify(core.adapter);
      const name = Object.keys(types).find((one) => isSame(types[one]));
      return name && `${spelled('string')} AS ${name}`;
    }
    case 'list': {
      const item = coreOf(core.item, api);
      const isSimple =
        dialect === 'sqlite' &&
        !item.nullable &&
        ['string', 'number', 'boolean'].includes(item.type.kind);
      if (isSimple) return `${spelled('json')}<${item.type.kind}[]>`;
    }
  }
  return isValue(core, api, 0) ? spelled('json') : undefined;
}

/** Whether the shape can be stored as JSON: it holds no object with an identity, and no file. */
function isValue(shape: Shape, api: ApiIr, depth: number): boolean {
  const { type } = coreOf(shape, api);
  if (type.kind === 'list') return depth < DEEPEST && isValue(type.item, api, depth + 1);
  if (type.kind === 'union')
    return depth < DEEPEST && type.members.every((member) => isValue(member, api, depth + 1));
  if (type.kind !== 'object') return !['binary', 'void', 'custom'].includes(type.kind);
  return (
    depth < DEEPEST &&
    type.fields.every(
      (field) => caseless(field.key) !== 'id' && isValue(field.shape, api, depth + 1),
    )
  );
}
