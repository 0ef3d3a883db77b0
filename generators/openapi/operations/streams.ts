import type { BodyFormat, EventRules, Schema, SchemaField } from '../../ir/openapi.js';
import type { Position } from '../../ir/source.js';
import type { Description } from '../document/description.js';
import type { Node } from '../document/node.js';
import { propertiesOf } from '../schemas/properties.js';
import type { SchemaReader } from '../schemas/schema-reader.js';
import { unionOf, UNKNOWN } from '../schemas/unions.js';
import type { Media } from './media-types.js';

const EVENT_KEYS = ['event', 'data', 'id', 'retry', 'comment'];
/** The event classes of NestJS and ASP.NET Core, which count only with all of their keys. */
const FRAMEWORK_EVENTS = ['data,id,retry,type', 'data,eventId,eventType,reconnectionInterval'];
/** Classes of Spring and JAX-RS that are described without what they send. */
const OPAQUE_CLASS = /^(SseEmitter|OutboundSseEvent|ServerSentEvent\w*)$/;
const TEXT = { kind: 'string' } as const;

/** One kind of event that a stream declares. */
export interface DeclaredEvent {
  /** Absent when it may have any name. */
  readonly names?: readonly string[];
  readonly format: BodyFormat;
  readonly data: Schema;
}

export interface DeclaredEvents extends Pick<EventRules, 'spreads' | 'unwraps'> {
  readonly kinds: readonly DeclaredEvent[];
}

/** What each of the JSON Lines is. A list stands for the whole stream. */
export function readItem({ schema, itemSchema }: Media, schemas: SchemaReader): Schema {
  const item = itemSchema ?? (schema && (itemsOf(schema, schemas) ?? schema));
  const isWholeText = item === schema && item && schemas.isString(item);
  return item === undefined || isWholeText ? UNKNOWN : schemas.read(item);
}

/** A schema may describe an event's data or the whole event, and one of them or the whole stream. */
export function readEvents(
  { schema, itemSchema }: Media,
  schemas: SchemaReader,
  description: Description,
): DeclaredEvents {
  const listed = itemSchema ? undefined : schema && itemsOf(schema, schemas);
  const item = itemSchema ?? listed ?? schema;
  if (item === undefined) return { kinds: [{ format: 'text-events', data: TEXT }] };
  const variants = variantsOf([item], schemas, 0).map((parts) => propertiesOf(parts, description));
  const isWhole = variants.every((properties) => {
    const keys = [...properties.keys()];
    if (FRAMEWORK_EVENTS.includes(keys.toSorted().join())) return true;
    // `{ id, data }` is as likely to be the data itself.
    const isAmbiguous = item === schema && keys.length === 2 && keys.includes('id');
    const isEventLike = keys.includes('data') || (item === itemSchema && keys.includes('event'));
    return isEventLike && !isAmbiguous && keys.every((key) => EVENT_KEYS.includes(key));
  });
  if (!isWhole) {
    const spreads = listed !== undefined && schemas.typesOf(listed)?.includes('array') === false;
    return { kinds: [readData([item], schemas)], ...(spreads && { spreads }) };
  }
  const kinds = variants.map((properties): DeclaredEvent => {
    const names = schemas.literalsOf(properties.get('event')?.schemas ?? [])?.map(String);
    const data = readData(properties.get('data')?.schemas ?? [], schemas);
    return { ...data, ...(names?.length && { names }) };
  });
  const isNamed = variants.every((properties) => properties.has('event'));
  return { kinds, ...(item === schema && isNamed && { unwraps: true }) };
}

function itemsOf(schema: Node, schemas: SchemaReader): Node | undefined {
  return schemas
    .partsOf([schema])
    .findLast((part) => part.get('items')?.isMapping)
    ?.get('items');
}

/** The parts of each member of a union, with those of what surrounds it. */
function variantsOf(nodes: readonly Node[], schemas: SchemaReader, depth: number): Node[][] {
  const members = schemas
    .partsOf(nodes.slice(-1))
    .flatMap((part) => [...part.list('oneOf'), ...part.list('anyOf')]);
  if (members.length === 0 || depth > 1) return [schemas.partsOf(nodes)];
  return members.flatMap((member) => variantsOf([...nodes, member], schemas, depth + 1));
}

function readData(nodes: readonly Node[], schemas: SchemaReader): DeclaredEvent {
  const parts = schemas.partsOf(nodes);
  const content = parts.findLast((part) => part.get('contentSchema'))?.get('contentSchema');
  if (content || parts.some((part) => /json$/.test(part.text('contentMediaType') ?? ''))) {
    return { format: 'json-events', data: content ? schemas.read(content) : UNKNOWN };
  }
  if (nodes.length === 0) return { format: 'text-events', data: TEXT };
  const data = parts.some(({ key }) => OPAQUE_CLASS.test(key)) ? UNKNOWN : schemas.read(...nodes);
  if (nodes.some((node) => schemas.isString(node))) return { format: 'text-events', data };
  const members = data.kind === 'union' ? data.members : [data];
  const mayBeText = members.some(({ kind }) => /^(unknown|string|enum)$/.test(kind));
  return { format: mayBeText ? 'any-events' : 'json-events', data };
}

/** The format of most events, and the rules for the rest. */
export function eventRules({ kinds, ...flags }: DeclaredEvents): {
  format: BodyFormat;
  rules: EventRules | undefined;
} {
  const unnamed = new Set(kinds.filter(({ names }) => !names).map(({ format }) => format));
  // An event that is not declared, such as a ping, must not end the stream.
  const [format = 'any-events'] = unnamed.size > 1 ? [] : unnamed;
  const named = kinds.flatMap((kind) =>
    (kind.names ?? []).map((name) => [name, kind.format] as const),
  );
  const own = named.filter(([, one]) => one !== format);
  const rules = { ...flags, ...(own.length > 0 && { formats: Object.fromEntries(own) }) };
  return { format, rules: Object.keys(rules).length > 0 ? rules : undefined };
}

/** What the client yields: a union that `event` narrows, where every event has a name. */
export function eventShape(kinds: readonly DeclaredEvent[], at: Position): Schema {
  const field = (key: string, shape: Schema, optional = false): SchemaField => ({
    key,
    name: key,
    shape,
    optional,
    at,
  });
  const eventOf = (name: Schema, data: Schema): Schema => ({
    kind: 'object',
    fields: [field('event', name), field('data', data), field('id', TEXT, true)],
  });
  if (kinds.some(({ names }) => !names))
    return eventOf(TEXT, unionOf(kinds.map(({ data }) => data)));
  return unionOf(
    kinds.map(({ names = [], data }) => eventOf({ kind: 'enum', values: names }, data)),
  );
}
