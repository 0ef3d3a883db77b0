import type { Schema, SchemaField } from '../../ir/openapi.js';
import type { Description } from '../document/description.js';
import type { Node } from '../document/node.js';
import { notesOf } from '../schemas/properties.js';

/** The headers of one response. A call works without them, so their errors are only warnings. */
export function readHeaders(response: Node, description: Description): SchemaField[] {
  const listed = response.get('headers');
  const fields: SchemaField[] = [];
  if (listed === undefined) return fields;
  description.leniently(() => {
    for (const entry of description.follow(listed)?.entries ?? []) {
      const header = description.follow(entry);
      const key = entry.key.toLowerCase();
      if (header === undefined || key === 'content-type') continue;
      // In version 2.0 a header is its own schema.
      const shape = shapeOf(description.follow(header.get('schema')) ?? header);
      const optional = header.flag('required') !== true;
      fields.push({ key, name: entry.key, shape, optional, ...notesOf([header]), at: entry.at });
    }
  });
  return fields;
}

function shapeOf(schema: Node): Schema {
  const type = schema.text('type');
  const values = schema.list('enum').filter(({ value }) => typeof value !== 'object');
  if (values.length > 0) return { kind: 'enum', values: values.map(({ spelling }) => spelling) };
  if (type === 'integer' || type === 'number')
    return { kind: 'number', integer: type === 'integer' };
  return { kind: 'string' };
}

/** The headers of any of several responses. One is required only if all of them require it. */
export function mergeHeaders(responses: readonly (readonly SchemaField[])[]): SchemaField[] {
  const byKey = new Map(responses.flat().map((field) => [field.key, field]));
  return [...byKey.values()].map((field) => {
    const all = responses.map((fields) => fields.find(({ key }) => key === field.key));
    const spelling = JSON.stringify(field.shape);
    const agree = all.every((one) => !one || JSON.stringify(one.shape) === spelling);
    const optional = all.some((one) => one?.optional !== false);
    return { ...field, shape: agree ? field.shape : { kind: 'string' }, optional };
  });
}
