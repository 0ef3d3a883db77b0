import { createHash } from 'node:crypto';
import type { HttpOperation, NamedSchema, Route, Schema } from '../ir/openapi.js';
import { TypeGraph } from '../ir/type-graph.js';

type Printed = Pick<HttpOperation, 'route' | 'arguments' | 'result'>;

/**
 * Hashes what an operation sends and gets. Each type is read once, however many reach it. The hash
 * is part of the key of cached results, so the text that is hashed is a stored format.
 */
export function fingerprinter(types: readonly NamedSchema[]): (operation: Printed) => string {
  const hashes = new Map<string, string>();

  /** Descriptions, places and checks are left out, as they change no stored result. */
  function spell(schema: Schema): string {
    switch (schema.kind) {
      case 'ref':
        return `<${hashes.get(schema.name) ?? schema.name}>`;
      case 'nullable':
        return `?${spell(schema.inner)}`;
      case 'list':
        return `[${spell(schema.item)}]`;
      case 'enum':
        return JSON.stringify(schema.values);
      case 'union':
        return `(${schema.members.map(spell).join('|')})`;
      case 'object': {
        const fields = schema.fields.map(
          ({ key, optional, shape }) => `${key}${optional ? '?' : ''}:${spell(shape)}`,
        );
        return `{${fields.sort().join()};${schema.rest ? spell(schema.rest) : ''}}`;
      }
      default:
        return schema.kind;
    }
  }

  for (const group of new TypeGraph(types).groups) {
    const spellings = group.map(({ name, shape }) => `${name}=${spell(shape)}`);
    const whole = hash(spellings.sort().join());
    for (const { name } of group) hashes.set(name, whole + name);
  }
  return ({ route, arguments: given, result }) =>
    hash(JSON.stringify([route.method, route.path, stylesV1(route), spell(given), spell(result)]));
}

function stylesV1({ styles }: Route): object | undefined {
  return (
    styles &&
    mapValues(styles, (group) =>
      mapValues(group, ({ style, explode, allowReserved, type }) => ({
        style,
        explode,
        allowReserved,
        type,
      })),
    )
  );
}

function mapValues<Item>(
  record: Readonly<Record<string, Item>>,
  map: (item: Item) => object,
): object {
  return Object.fromEntries(Object.entries(record).map(([key, item]) => [key, map(item)]));
}

function hash(text: string): string {
  return createHash('sha256').update(text).digest('hex').slice(0, 16);
}
