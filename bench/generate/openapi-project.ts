import { seeded, times } from './seeded.js';
import type { Files } from './workspace.js';

const PROPERTIES = [
  { type: 'string', description: 'Free text.' },
  { type: 'string', format: 'date-time', readOnly: true },
  { type: 'string', enum: ['draft', 'live', 'archived'] },
  { type: 'integer', nullable: true },
  { type: 'boolean', default: false },
  { type: 'array', items: { type: 'string' } },
];

/** For every four operations: two paths and three schemas. */
export function openapiProject(operations: number): Files {
  const dice = seeded();
  const count = operations / 4;
  const ref = (name: string): object => ({ $ref: `#/components/schemas/${name}` });
  const json = (name: string): object => ({
    description: name,
    content: { 'application/json': { schema: ref(name) } },
  });
  const object = (properties: object): object => ({
    type: 'object',
    required: Object.keys(properties).slice(0, 4),
    properties,
  });
  const fields = (total: number): object =>
    Object.fromEntries(times(total, (n) => [`field_${n}`, dice.pick(PROPERTIES)]));
  const operation = (operationId: string, result: string, more: object = {}): object => ({
    operationId,
    summary: `Does ${operationId}.`,
    responses: { 200: json(result), 404: json('Problem') },
    ...more,
  });
  const parameter = (name: string, place: string): object => ({
    name,
    in: place,
    required: place === 'path',
    schema: { type: 'string' },
  });

  const schemas = times(count, (n) => [
    [`Entity${n}`, object({ ...fields(16), parent: ref(`Entity${dice.below(count)}`) })],
    [`Entity${n}Draft`, object(fields(8))],
    [
      `Entity${n}Page`,
      object({ items: { type: 'array', items: ref(`Entity${n}`) }, total: { type: 'integer' } }),
    ],
  ]);
  const paths = times(count, (n) => {
    const save = { requestBody: json(`Entity${n}Draft`) };
    const search = { parameters: ['q', 'sort', 'cursor'].map((name) => parameter(name, 'query')) };
    return [
      [
        `/entities${n}`,
        {
          get: operation(`list${n}`, `Entity${n}Page`, search),
          post: operation(`create${n}`, `Entity${n}`, save),
        },
      ],
      [
        `/entities${n}/{id}`,
        {
          parameters: [parameter('id', 'path')],
          get: operation(`get${n}`, `Entity${n}`),
          put: operation(`update${n}`, `Entity${n}`, save),
        },
      ],
    ];
  });
  const document = {
    openapi: '3.0.3',
    info: { title: 'Seeded', version: '1' },
    paths: Object.fromEntries(paths.flat()),
    components: { schemas: { Problem: object(fields(3)), ...Object.fromEntries(schemas.flat()) } },
  };
  return {
    'codegen.ts': `export default { apis: { api: { openapi: 'schema/api.json' } } };`,
    'schema/api.json': JSON.stringify(document, null, 2),
  };
}
