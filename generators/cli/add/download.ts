import { replyText } from '../../../runtime/transport/reply.js';
import { isOpenapiRoot } from '../../config/default-config.js';
import type { PullOptions } from '../../config/pull-source.js';
import { errorAt } from '../../diagnostics/diagnostic.js';
import { AddFailure } from '../../draft/add/added.js';
import type { Download } from '../../draft/add/description.js';
import { downloadGraphql } from '../pull/download-graphql.js';
import { Endpoint, PullFailure, statusFailure } from '../pull/endpoint.js';

const GRAPHQL_FILE = /^\s*\{\s*("data"\s*:\s*\{\s*)?"__schema"|^(type Query|schema)\b[^{]*\{/m;

/** Fetches the document at a URL. Where there is none, the URL may be a GraphQL endpoint. */
export async function download(source: PullOptions, path: string | undefined): Promise<Download> {
  try {
    const endpoint = new Endpoint(source, process.env);
    const isYaml = /\.ya?ml$/i.test(path ?? '');
    const reply = await endpoint.request(
      isYaml ? 'application/yaml, */*;q=0.5' : 'application/json, */*;q=0.5',
    );
    const text = reply.ok ? replyText(reply) : '';
    if (isOpenapiRoot(text) && !text.trimStart().startsWith('<')) return { text, isPullable: true };
    if (GRAPHQL_FILE.test(text)) return { text, isPullable: false };
    try {
      return { text: await downloadGraphql(endpoint, path ?? 'schema.graphql'), isPullable: true };
    } catch (error) {
      if (!(error instanceof PullFailure) || error.message.startsWith('the server said'))
        throw error;
      if (!reply.ok) throw statusFailure(reply);
      throw new PullFailure(
        'pull/not-a-schema',
        'it is neither an OpenAPI document nor a GraphQL endpoint',
        '',
      );
    }
  } catch (error) {
    if (!(error instanceof PullFailure)) throw error;
    const hint =
      'Give the URL of the document, not of a page that shows it. `--header` sends a token.';
    throw new AddFailure(
      errorAt(
        'add/no-description',
        `The description could not be downloaded: ${error.message}.`,
        { config: ['apis'] },
        hint,
      ),
    );
  }
}
