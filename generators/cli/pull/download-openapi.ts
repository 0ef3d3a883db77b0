import { parseFile } from '../../openapi/document/parse-file.js';
import { decodeText } from '../../pipeline/files/decode-text.js';
import { PullFailure, statusFailure, type Endpoint } from './endpoint.js';

const JSON_FIRST = 'application/json, application/yaml;q=0.9, */*;q=0.1';
const YAML_FIRST = 'application/yaml, application/json;q=0.9, */*;q=0.1';

/** The document as the server wrote it: parsing and printing it again would round its numbers. */
export async function downloadOpenapi(endpoint: Endpoint, path: string): Promise<string> {
  const reply = await endpoint.request(/\.json$/i.test(path) ? JSON_FIRST : YAML_FIRST);
  if (!reply.ok) throw statusFailure(reply);
  const decoded = decodeText(reply.bytes);
  if ('text' in decoded) {
    const { root } = parseFile({ path, text: decoded.text });
    const has = (...keys: string[]): boolean => keys.some((key) => root?.get(key) !== undefined);
    if (has('openapi', 'swagger') && has('paths', 'components', 'webhooks')) return decoded.text;
  }
  const hint = 'Check that the URL is the JSON or YAML document, not the page that shows it.';
  throw new PullFailure('pull/not-a-schema', 'the answer is not a whole OpenAPI document', hint);
}
