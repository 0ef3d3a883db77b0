import { warningAt } from '../../diagnostics/diagnostic.js';
import { didYouMean } from '../../diagnostics/did-you-mean.js';
import type { ParameterStyle, Schema, SchemaField } from '../../ir/openapi.js';
import type { Node } from '../document/node.js';
import type { Root } from '../document/open-root.js';
import { notesOf } from '../schemas/properties.js';
import type { SchemaReader } from '../schemas/schema-reader.js';
import { UNKNOWN } from '../schemas/unions.js';
import type { Endpoint } from './endpoints.js';
import { contentOf, mediaKind, type Media } from './media-types.js';
import { readTemplate, type PathTemplate } from './path-template.js';
import { styleOf } from './styles.js';

/** The client has its own values for these, so a caller need not give one. */
const CLIENT_HEADERS = /^(accept|authorization|content-type|content-length|host)$/i;

export interface Parameter {
  readonly location: string;
  readonly field: SchemaField;
  readonly style: ParameterStyle;
  readonly node: Node;
  /** Its `content`, if it has that in place of a schema. */
  readonly media?: Media | undefined;
}

/** An operation's parameters, with those of its path that it does not override. */
export function readParameters(
  endpoint: Endpoint,
  root: Root,
  schemas: SchemaReader,
): { parameters: Parameter[]; template: PathTemplate } {
  const { description, isSwagger } = root;
  const locations = [
    'path',
    'query',
    'header',
    ...(isSwagger ? ['body', 'formData'] : ['cookie', 'querystring']),
  ];
  const parameters = new Map<string, Parameter>();
  for (const owner of [endpoint.pathItem, endpoint.node]) {
    for (const item of description.itemsOf(description.follow(owner.get('parameters')))) {
      const node = description.follow(item);
      if (node === undefined) continue;
      const [name, location] = [node.text('name'), node.get('in')];
      if (name === undefined || location === undefined) {
        description.invalid(node, `A parameter needs \`${name === undefined ? 'name' : 'in'}\`.`);
      } else if (!locations.includes(location.spelling)) {
        const message = `A parameter cannot be in \`${location.spelling}\`.`;
        const hint = /^(body|formData)$/.test(location.spelling)
          ? 'Since version 3.0, a body is described by `requestBody`.'
          : (didYouMean(location.spelling, locations) ?? `Use ${locations.join(', ')}.`);
        description.invalid(location, message, hint);
      } else {
        const key = `${location.spelling} ${location.value === 'header' ? name.toLowerCase() : name}`;
        parameters.set(key, readParameter(node, name, location.spelling, root, schemas));
      }
    }
  }
  const all = [...parameters.values()];
  const [whole, rival] = [
    ...all.filter(({ location }) => location === 'querystring'),
    ...all.filter(({ location }) => location === 'query'),
  ];
  if (whole?.location === 'querystring' && rival !== undefined) {
    const message = `\`${whole.field.key}\` is the whole query, so no other parameter can be in it.`;
    description.invalid(rival.node, message);
  }
  const inPath = all.filter(({ location }) => location === 'path');
  const template = readTemplate(
    endpoint.path,
    new Map(inPath.map((one) => [one.field.key, one.node])),
  );
  return { parameters: matchTemplate(all, template, endpoint, root), template };
}

function readParameter(
  node: Node,
  name: string,
  location: string,
  root: Root,
  schemas: SchemaReader,
): Parameter {
  const [media] = contentOf(node, root);
  // In version 2.0 a parameter is its own schema.
  const schema = media?.schema ?? node.get('schema') ?? (node.get('type') && node);
  const isRequired = location === 'path' || node.flag('required') === true;
  const isJson = media !== undefined && mediaKind(media.type) === 'json';
  const field: SchemaField = {
    key: name,
    name,
    shape: shapeOf(schema, schemas),
    optional: !isRequired || (location === 'header' && CLIENT_HEADERS.test(name)),
    ...notesOf(schema === undefined ? [node] : [schema, node]),
    at: node.at,
  };
  const styledAs = location === 'formData' ? 'query' : location;
  return {
    location,
    field,
    style: isJson ? { style: 'json' } : styleOf(node, styledAs, root),
    node,
    media,
  };
}

function shapeOf(schema: Node | undefined, schemas: SchemaReader): Schema {
  if (schema === undefined) return { kind: 'string' };
  const shape = schemas.read(schema);
  // Where only a `format` says that it is a number, the server takes its digits as text too.
  const isUntyped = shape.kind === 'number' || shape.kind === 'bigint';
  return isUntyped && schema.get('format') && !schema.get('type') ? UNKNOWN : shape;
}

/** The path's own `{names}` decide which path parameters there are. */
function matchTemplate(
  parameters: Parameter[],
  template: PathTemplate,
  endpoint: Endpoint,
  root: Root,
): Parameter[] {
  const { path, node } = endpoint;
  const names = new Set(template.names);
  const warn = (message: string, at: Node, hint: string | undefined): void =>
    root.description.report(warningAt('openapi/path-parameter', message, at.at, hint));
  const kept = parameters.filter(({ location, field: { key }, node: declared }) => {
    if (location !== 'path' || names.delete(key)) return true;
    const message = `${path} has no \`{${key}}\`, so this parameter is left out.`;
    warn(message, declared, didYouMean(key, names));
    return false;
  });
  // A parameter behind a broken reference may be the one that is missing.
  const isWhole = root.description.errors === 0;
  for (const key of names) {
    const message = `No parameter describes \`{${key}}\` in ${path}, so it is taken to be a string.`;
    if (isWhole) warn(message, node, `Add a parameter with \`name: ${key}\` and \`in: path\`.`);
    const shape = { kind: 'string' } as const;
    const field = { key, name: key, shape, optional: false, at: node.at };
    kept.push({ location: 'path', field, style: {}, node });
  }
  return kept;
}
