import { importedType, userValue, type Code } from '../../emit/printer/index.js';
import { adaptedType } from '../../emit/types/shape-type.js';
import type * as ir from '../../ir/api.js';
import { pascalCase } from '../../ir/names.js';
import { clientNames, type BodyFormat, type HttpOperation, type Route } from '../../ir/openapi.js';
import { TypeGraph } from '../../ir/type-graph.js';
import type { Api, Http, Operation } from '../api/project.js';
import type { Checks, Field, Shape } from '../api/shape.js';

const FORMATS: Readonly<Record<BodyFormat, Http['responses'][number]['format']>> = {
  empty: 'empty',
  json: 'json',
  'json-string': 'json',
  'json-any': 'json',
  any: 'json',
  base64: 'json',
  'base64-list': 'json',
  text: 'text',
  binary: 'binary',
  'json-events': 'events',
  'text-events': 'events',
  'any-events': 'events',
  'json-lines': 'lines',
};

/** An API as plugins see it. Each member is copied by name, so that the IR's others stay private. */
export function apiView(api: ir.ApiIr): Api {
  const exported = api.types.filter(({ exportedAs }) => exportedAs !== undefined);
  const names = new Map(exported.map(({ name, exportedAs = name }) => [name, exportedAs]));
  const typeOf = (name: string): Code =>
    importedType({ generated: `apis/${api.name}/index.ts` }, name);
  const shapes = new Map<ir.Shape, Shape>();

  function shapeOf(shape: ir.Shape): Shape {
    const view = shapes.get(shape) ?? translate(shape);
    shapes.set(shape, view);
    return view;
  }

  function translate(shape: ir.Shape): Shape {
    const checked = 'checks' in shape && { checks: { ...(shape.checks as Checks) } };
    switch (shape.kind) {
      case 'string':
        return { kind: 'string', ...checked };
      case 'number':
        return { kind: 'number', integer: shape.integer, ...checked };
      case 'enum':
        return { kind: 'enum', values: [...shape.values] };
      case 'binary':
        return { kind: 'upload' in shape ? 'upload' : 'binary' };
      case 'custom':
        return {
          kind: 'custom',
          type: adaptedType(shape.adapter),
          adapter: userValue(shape.adapter),
        };
      case 'nullable':
        return { kind: 'nullable', inner: shapeOf(shape.inner) };
      case 'list':
        return { kind: 'list', item: shapeOf(shape.item), ...checked };
      case 'ref': {
        const name = names.get(shape.name);
        return name === undefined ? { kind: 'unknown' } : { kind: 'ref', name };
      }
      case 'object': {
        const { typeName, fields, rest } = shape;
        const more = { ...(typeName && { typeName }), ...(rest && { rest: shapeOf(rest) }) };
        return { kind: 'object', fields: fields.map(fieldOf), ...more };
      }
      case 'union': {
        const { discriminator } = shape;
        const members = shape.members.map(shapeOf);
        return { kind: 'union', members, ...(discriminator !== undefined && { discriminator }) };
      }
      default:
        return { kind: shape.kind };
    }
  }

  function fieldOf(field: ir.Field): Field {
    const { key, shape, optional, description } = field;
    return { key, shape: shapeOf(shape), optional, description, ...exampleOf(field) };
  }

  function operationOf(operation: ir.Operation & Partial<HttpOperation>): Operation {
    const { name, method, kind, route, stream, description, at } = operation;
    return {
      name,
      method,
      kind,
      arguments: operation.arguments.fields.map(fieldOf),
      argumentsType: typeOf(operation.argumentsType),
      result: shapeOf(operation.result),
      resultType: typeOf(operation.resultType),
      http: route && httpOf(route),
      stream: stream && operationOf(stream),
      description,
      at: { ...at },
    };
  }

  const graph = new TypeGraph(exported);
  return {
    name: api.name,
    protocol: api.protocol,
    clientType: typeOf(clientNames(pascalCase(api.name)).client),
    types: graph.groups.flatMap((group) =>
      group.map((type) => ({
        name: type.exportedAs ?? type.name,
        type: typeOf(type.exportedAs ?? type.name),
        shape: shapeOf(type.shape),
        isRecursive: group.length > 1 || graph.uses(type).includes(type),
        description: type.description,
        ...exampleOf(type),
        at: { ...type.at },
      })),
    ),
    operations: (api.operations as readonly HttpOperation[]).map(operationOf),
  };
}

function exampleOf(item: object): { example?: unknown } {
  return 'example' in item ? { example: structuredClone(item.example) } : {};
}

function httpOf({ method, path, spans = [], responses }: Route): Http {
  const successes = Object.entries(responses).filter(([status]) => status.startsWith('2'));
  return {
    method,
    path,
    spans: [...spans],
    responses: successes.flatMap(([key, declared]) => {
      const status = Number(key) || 200;
      if (typeof declared === 'string') return { status, format: FORMATS[declared] };
      return Object.entries(declared).map(([mediaType, format]) => ({
        status,
        format: FORMATS[format],
        mediaType,
      }));
    }),
  };
}
