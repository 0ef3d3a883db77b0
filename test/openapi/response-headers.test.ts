import { expect, test } from 'vitest';
import { compileErrors } from '../support/compile.js';
import { generateProject } from '../support/project.js';
import { withSchemas } from './load.js';

test('`withResponse` types the declared headers', async () => {
  const headers = {
    'X-Total': { required: true, schema: { type: 'integer' } },
    'X-Cache': { schema: { enum: ['hit', 'miss'] } },
  };
  const get = { responses: { 204: { headers } } };
  const api = withSchemas({}, { '/a': { get }, '/b': { get }, '/c': { get: {} } });
  const usage = `
    import { withResponse, type ApiResponse, type CallOptions } from 'tenon-codegen/runtime';
    import { expectTypeOf } from 'vitest';
    import type { ApiClient } from './generated/index.js';

    declare const [api, options]: [ApiClient, CallOptions];
    const response = await withResponse(api).getB({}, options);
    expectTypeOf(response.headers.get('X-Total')).toEqualTypeOf<\`\${number}\`>();
    expectTypeOf(response.headers.get('x-cache')).toEqualTypeOf<'hit' | 'miss' | null>();
    expectTypeOf(response.headers.get('date')).toEqualTypeOf<string | null>();
    expectTypeOf((await withResponse(api).getC()).headers).toEqualTypeOf<Headers>();
    export const plain: ApiResponse<undefined> = response;
    export const fake: ApiClient['getA'] = async (_args, _options?: CallOptions) => undefined;`;
  const { root } = await generateProject(
    { 'api.json': JSON.stringify(api), 'usage.ts': usage },
    { apis: { api: { openapi: 'api.json' } } },
  );
  expect(compileErrors([root])).toBe('');
});
