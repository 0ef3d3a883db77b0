import { generateProject } from '../support/project.js';

/** Generates a client whose method `call` is this operation. `types` is its types, on one line. */
export async function clientFor(
  server,
  operation,
  { path = '/it', verb = 'get', schemas = {}, config = {}, ...options } = {},
) {
  const paths = {
    [path]: { [verb]: { operationId: 'call', responses: { 204: {} }, ...operation } },
  };
  const project = await generateProject(
    { 'api.json': JSON.stringify({ openapi: '3.2.0', paths, components: { schemas } }) },
    { apis: { api: { openapi: 'api.json', ...config } } },
  );
  const { call } = (await project.load()).createApiClient({ url: server.url, ...options });
  const types = Object.values(project.files).join('').replace(/\s+/g, ' ');
  return { call, types, report: project.report };
}

export const answering = (type, media) => ({ responses: { 200: { content: { [type]: media } } } });

export const objectOf = (properties, more = {}) => ({
  type: 'object',
  required: Object.keys(properties),
  properties,
  ...more,
});

export async function collect(items) {
  const all = [];
  for await (const item of items) all.push(item);
  return all;
}
