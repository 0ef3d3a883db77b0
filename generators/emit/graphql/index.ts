import type { GraphqlApi } from '../../ir/graphql.js';
import type { DataFile, Emitted } from '../emitted.js';
import { code, lines, specifier, trusted, type CodeFile } from '../printer/index.js';
import { ApiScope, isDeclared } from './api-scope.js';
import { clientFile, clientNames } from './client-file.js';
import { Conversions } from './conversions.js';
import { fragmentsFile, operationsFile } from './definitions-file.js';
import { schemaFile } from './schema-file.js';

const OPERATION_TYPES = { read: 'query', write: 'mutation', stream: 'subscription' };

/** One GraphQL API's folder: its types, its documents and its client. */
export function emitGraphqlApi(api: GraphqlApi): Emitted {
  const { schemaPaths, documentPaths, usedTypes, fragments, operations } = api;
  const scope = new ApiScope(api);
  const sources = documentPaths.length > 0 ? documentPaths : schemaPaths;
  const files: CodeFile[] = [];
  const add = (name: Parameters<ApiScope['file']>[0], body: CodeFile['body']): void => {
    const path = scope.file(name).generated;
    files.push({ path, sources: name === 'schema' ? schemaPaths : sources, body });
  };

  add('client', clientFile(api, new Conversions(usedTypes, api.kept), scope));
  if (fragments.length > 0) add('fragments', fragmentsFile(fragments, scope));
  if (operations.length > 0) add('operations', operationsFile(operations, scope));
  if (usedTypes.some(({ shape }) => isDeclared(shape))) add('schema', schemaFile(usedTypes, scope));
  add(
    'index',
    lines(files.map(({ path }) => code`export * from ${specifier({ generated: path })};`)),
  );

  // Its names are those of the client's own documents, so `index.ts` leaves it out.
  if (api.typedDocuments !== undefined) add('typed-documents', trusted(api.typedDocuments));

  const { type, options, create } = clientNames(api.name);
  const from = scope.file('index').generated;
  const at = { config: ['apis', api.name], onKey: true };
  return {
    files: api.persistedQueries ? [...files, manifest(api, scope)] : files,
    exports: [create, type, options].map((name) => ({ name, typeOnly: name !== create, from, at })),
  };
}

/** In Apollo's format, which its router and most safelisting plugins read. */
function manifest({ operations }: GraphqlApi, scope: ApiScope): DataFile {
  const content = {
    format: 'apollo-persisted-query-manifest',
    version: 1,
    operations: operations.map(({ key, read }) =>
      scope.kept.get(`persisted ${key}`, () => {
        const { operation, request } = read();
        const type = OPERATION_TYPES[operation.kind];
        return { id: request?.hash, name: operation.name, type, body: request?.text };
      }),
    ),
  };
  const path = `${scope.folder}/persisted-queries.json`;
  return { path, text: `${JSON.stringify(content, undefined, 2)}\n` };
}
