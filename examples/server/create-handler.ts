import { createSchema, createYoga } from 'graphql-yoga';
import { readFileSync } from 'node:fs';
import type { RequestListener } from 'node:http';
import { requestScope, type Container, type Context } from './container.js';
import { resolvers } from './resolvers.js';

const SCHEMA = new URL('../../schema/bakery.graphql', import.meta.url);

/** A `DateTime` is only ever sent, and a `Date` turns into ISO text by itself in JSON. */
export function createHandler(container: Container): RequestListener {
  const typeDefs = readFileSync(SCHEMA, 'utf8');
  return createYoga<object, Context>({
    schema: createSchema<Context>({ typeDefs, resolvers }),
    context: ({ request }) => ({ services: requestScope(container, request).cradle }),
    logging: 'error',
  });
}
