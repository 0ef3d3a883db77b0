import { getIntrospectionQuery, type IntrospectionOptions } from 'graphql';
import { errorsOf, parseJson } from '../../../runtime/graphql/operation.js';
import { replyText } from '../../../runtime/transport/reply.js';
import { printIntrospected } from '../../graphql/schema/print-introspected.js';
import { schemaFromIntrospection } from '../../graphql/schema/read-introspection.js';
import { PullFailure, statusFailure, type Endpoint } from './endpoint.js';

const ACCEPT = 'application/graphql-response+json, application/json';
const EDITION_2021 = { specifiedByUrl: true, directiveIsRepeatable: true, schemaDescription: true };

/** From the most that a server can tell to what every server can: older ones refuse newer fields. */
const QUERIES: readonly IntrospectionOptions[] = [
  { ...EDITION_2021, inputValueDeprecation: true, oneOf: true },
  { inputValueDeprecation: true, oneOf: true },
  { ...EDITION_2021, inputValueDeprecation: true },
  { inputValueDeprecation: true },
  {},
];

/** The schema as it is saved at `path`: introspection JSON or SDL, by the file's name. */
export async function downloadGraphql(endpoint: Endpoint, path: string): Promise<string> {
  let said = '';
  for (const options of QUERIES) {
    const query = getIntrospectionQuery(options);
    const reply = await endpoint.request(ACCEPT, { query, operationName: 'IntrospectionQuery' });
    const payload = parseJson(replyText(reply)) ?? {};
    const [error] = errorsOf(payload);
    if (!reply.ok && !(error && [400, 422].includes(reply.status))) throw statusFailure(reply);
    if (error === undefined) return printResult(payload.data, path);
    said = endpoint.quote(error.message);
  }
  const hint = 'Check that the server allows introspection, with these headers.';
  throw new PullFailure('pull/failed', `the server said: ${said}`, hint);
}

function printResult(data: unknown, path: string): string {
  try {
    const schema = schemaFromIntrospection(data);
    if (!schema.getQueryType()) throw new Error('It has no query type.');
    return /\.json$/i.test(path)
      ? `${JSON.stringify(data, undefined, 2)}\n`
      : printIntrospected(schema);
  } catch {
    const cause = 'the answer is not a whole introspection result';
    throw new PullFailure(
      'pull/not-a-schema',
      cause,
      'Check that the URL is the GraphQL endpoint.',
    );
  }
}
