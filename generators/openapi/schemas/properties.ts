import type { SchemaField } from '../../ir/openapi.js';
import type { Description } from '../document/description.js';
import type { Node } from '../document/node.js';

const LONGEST_DEFAULT = 80;

/** What several schemas say of one key. */
export interface Property {
  /** The first mention, which may be in `required` alone. */
  readonly first: Node;
  readonly schemas: Node[];
  required: boolean;
}

/** A whole `properties` may stand behind a `$ref`, though a property may be called that too. */
export function followProperties(
  listed: Node | undefined,
  description: Description,
): Node | undefined {
  return typeof listed?.get('$ref')?.value === 'string' ? description.follow(listed) : listed;
}

export function propertiesOf(
  parts: Iterable<Node>,
  description: Description,
): Map<string, Property> {
  const properties = new Map<string, Property>();
  for (const part of parts) {
    const listed = followProperties(part.get('properties'), description);
    for (const schema of description.entriesOf(listed)) {
      const known = properties.get(schema.key);
      if (known) known.schemas.push(schema);
      else properties.set(schema.key, { first: schema, schemas: [schema], required: false });
    }
  }
  for (const part of parts) {
    const required = part.get('required');
    // `required: true` belongs to a parameter, or is a property's own in an older draft.
    if (part.flag('required') !== undefined) continue;
    for (const name of description.itemsOf(required)) {
      const known = properties.get(name.spelling);
      if (known) known.required = true;
      else properties.set(name.spelling, { first: name, schemas: [], required: true });
    }
  }
  return properties;
}

type Notes = {
  -readonly [Key in 'description' | 'deprecated' | 'default' | 'example']?: SchemaField[Key];
};

/** What goes into a doc comment or a mock. Later nodes override earlier ones. */
export function notesOf(nodes: Iterable<Node>, notes: Notes = {}): Notes {
  for (const node of nodes) {
    const merged = node.get('allOf');
    if (merged !== undefined) notesOf(merged.items, notes);
    const description = node.text('description');
    const fallback = node.get('default');
    const example = node.get('example') ?? node.list('examples')[0];
    if (example !== undefined) notes.example = example.toJSON();
    if (description) notes.description = description;
    if (node.flag('deprecated') === true) notes.deprecated = true;
    if (fallback !== undefined) {
      const json = JSON.stringify(fallback);
      if (json.length <= LONGEST_DEFAULT) notes.default = json;
    }
  }
  return notes;
}

/** The one direction that `readOnly` or `writeOnly` keeps a property to. */
export function directionOf(parts: Iterable<Node>): Pick<SchemaField, 'only'> {
  let isRead = false;
  let isWrite = false;
  for (const part of parts) {
    isRead = part.flag('readOnly') ?? isRead;
    isWrite = part.flag('writeOnly') ?? isWrite;
  }
  return isRead === isWrite ? {} : { only: isRead ? 'response' : 'request' };
}
