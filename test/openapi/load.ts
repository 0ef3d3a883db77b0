import { openapiApiSchema } from '../../generators/config/openapi-config.js';
import { loadOpenapiApi } from '../../generators/openapi/index.js';

/** Runs the front end on files in memory. The first is the root document. */
export async function load(files: Record<string, string | object>, options = {}) {
  const diagnostics = [];
  const context = {
    root: '/',
    read: (path) => {
      const content = files[path];
      return { path, text: typeof content === 'string' ? content : JSON.stringify(content) };
    },
    report: (diagnostic) => diagnostics.push(diagnostic),
    memo: (_key, _dependsOn, compute) => compute(),
  };
  const parsed = openapiApiSchema.parse({ openapi: Object.keys(files)[0], ...options });
  const loaded = await loadOpenapiApi('api', parsed, context);
  return { ...loaded, diagnostics, codes: diagnostics.map(({ code }) => code) };
}

export const ref = (name) => ({ $ref: `#/components/schemas/${name}` });

export const withSchemas = (schemas, paths = {}) => ({
  openapi: '3.1.0',
  paths,
  components: { schemas },
});

export const returning = (operationId, schema, more = {}) => ({
  operationId,
  responses: { 200: { content: { 'application/json': { schema } } } },
  ...more,
});

export const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
