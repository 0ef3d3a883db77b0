import { posix } from 'node:path';
import type { Node } from '../document/node.js';
import { listedSchemas, type Root } from '../document/open-root.js';
import { NamePool } from '../name-pool.js';
import { followProperties } from '../schemas/properties.js';

export type Json = Record<string, unknown>;

const ONE_SCHEMA = /^(items|not|additionalProperties|(all|one|any)Of|prefixItems|if|then|else)$/;
const MANY_SCHEMAS = /^(properties|patternProperties|\$defs|definitions)$/;
/** Parts that give no types, and whose `$ref`s, if any, need not lead anywhere. */
const UNTYPED = /^(examples?|callbacks|links|tags|info|x-.*)$/;
/** Mappings whose keys are names that the author chose. */
const NAMED = /^(headers|parameters|responses|requestBodies|pathItems|webhooks|encoding)$/;

/** The description as one plain document, so that another tool need not read or fetch anything. */
export function bundle(root: Root): Json {
  const { description } = root;
  const prefix = root.isSwagger ? '#/definitions/' : '#/components/schemas/';
  const listed = listedSchemas(root);
  const pool = new NamePool(listed.map(({ key }) => key));
  const names = new Map(listed.map((entry) => [entry, entry.key]));
  const written = new Map(listed.map((entry) => [entry.key, entry]));
  for (const entry of listed) {
    const ref = entry.get('$ref');
    const target = ref && !ref.spelling.startsWith('#') ? description.target(ref) : undefined;
    if (target === undefined || names.has(target)) continue;
    names.set(target, entry.key);
    written.set(entry.key, target);
  }
  const ids = new Set<string>();

  function pointerTo(ref: Node): string {
    const target = description.target(ref);
    if (target === undefined) return prefix;
    let name = names.get(target);
    if (name === undefined) {
      name = pool.claim(target.key || posix.parse(target.file.source.path).name);
      names.set(target, name);
      written.set(name, target);
    }
    return prefix + name.replaceAll('~', '~0').replaceAll('/', '~1');
  }

  function mapEntries(node: Node, convert: (entry: Node) => unknown): Json {
    return Object.fromEntries(node.entries.map((entry) => [entry.key, convert(entry)]));
  }

  function schema(node: Node): unknown {
    if (node.isList) return node.items.map(schema);
    if (!node.isMapping) return node.value ?? {};
    return { ...keywords(node), ...(node.flag('x-nullable') === true && { nullable: true }) };
  }

  function keywords(node: Node): Json {
    return mapEntries(node, (entry) => {
      if (entry.key === '$ref') return pointerTo(entry);
      if (ONE_SCHEMA.test(entry.key)) return schema(entry);
      if (MANY_SCHEMAS.test(entry.key))
        return mapEntries(followProperties(entry, description) ?? entry, schema);
      const mapping = entry.key === 'discriminator' ? entry.get('mapping') : undefined;
      if (mapping === undefined) return entry.toJSON();
      const variant = (one: Node): string =>
        written.has(one.spelling) ? prefix + one.spelling : pointerTo(one);
      return { propertyName: entry.text('propertyName'), mapping: mapEntries(mapping, variant) };
    });
  }

  function part(given: Node, open: readonly Node[]): unknown {
    if (given.isList) return given.items.map((item) => part(item, open));
    const isKept =
      given.file === root.node.file && /^#\/components\//.test(given.text('$ref') ?? '');
    if (isKept) return description.follow(given) && given.toJSON();
    const node = description.follow(given);
    if (node === undefined || open.includes(node)) return {};
    if (!node.isMapping) return node.toJSON();
    const inside = [...open, node];
    return mapEntries(node, (entry) => {
      if (NAMED.test(given.key)) return part(entry, inside);
      if (UNTYPED.test(entry.key)) return entry.key === 'example' ? entry.toJSON() : undefined;
      if (entry.key === 'schemas' || entry.key === 'definitions') return undefined;
      if (entry.key === 'schema' || entry.key === 'items') return schema(entry);
      // The tool declares each id as a key, so a repeated one would not compile.
      if (entry.key === 'operationId') {
        return ids.size < ids.add(entry.spelling).size ? entry.spelling : undefined;
      }
      return part(entry, inside);
    });
  }

  const document = Object(part(root.node, [])) as Json;
  const entries: [string, unknown][] = [];
  // The map grows while it is walked.
  for (const [name, node] of written) entries.push([name, schema(node)]);
  const schemas = Object.fromEntries(entries);
  const whole = root.isSwagger
    ? { ...document, swagger: '2.0', definitions: schemas }
    : { ...document, components: { ...Object(document['components']), schemas } };
  // Drops the keys that were left `undefined`.
  return JSON.parse(JSON.stringify(whole)) as Json;
}
