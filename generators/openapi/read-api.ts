import type { OpenapiApiOptions } from '../config/openapi-config.js';
import type { Endpoint } from '../ir/api.js';
import { pascalCase, toIdentifier, upperFirst } from '../ir/names.js';
import { clientNames, type HttpOperation, type OpenapiIr } from '../ir/openapi.js';
import { checkUnreadRefs } from './document/check-unread-refs.js';
import type { Node } from './document/node.js';
import { listedSchemas, serverUrls, type Root } from './document/open-root.js';
import { fingerprinter } from './fingerprints.js';
import { buildOperation, type OperationDraft } from './operations/build-operation.js';
import { chooseEndpoints } from './operations/choose-endpoints.js';
import { listEndpoints } from './operations/endpoints.js';
import { nameEndpoints, warnOfRenaming } from './operations/method-names.js';
import { readParameters } from './operations/parameters.js';
import { readBodies } from './operations/request-bodies.js';
import { readResponses } from './operations/responses.js';
import { Security } from './operations/security.js';
import { SchemaNames } from './schemas/schema-names.js';
import { SchemaReader } from './schemas/schema-reader.js';
import { Views } from './schemas/views.js';

/** The API that a document describes; nothing when it has errors, which are all reported. */
export function readApi(
  name: string,
  options: OpenapiApiOptions,
  root: Root,
): OpenapiIr | undefined {
  const { description } = root;
  const listed = listedSchemas(root);
  const schemas = new SchemaReader(description, listed, options.int64);
  const { definitions } = schemas;
  for (const entry of listed) definitions.list(entry, definitionOf(entry, root));

  const endpoints = nameEndpoints(listEndpoints(root));
  const security = new Security(root, endpoints);
  const drafts = chooseEndpoints(endpoints, name, options, description).map((endpoint) => {
    warnOfRenaming(endpoint, description);
    const parameters = readParameters(endpoint, root, schemas);
    const bodies = readBodies(endpoint, parameters, root, schemas);
    const responses = readResponses(endpoint, root, schemas);
    const draft = { endpoint, parameters, bodies, responses, security: security.of(endpoint) };
    return draft satisfies OperationDraft;
  });
  const isFiltered = options.include !== undefined || options.exclude !== undefined;
  const wanted = isFiltered ? [] : listed.map((entry) => definitions.get(definitions.refTo(entry)));
  schemas.readDefinitions();
  const isSound = description.errors === 0;
  if (!isFiltered) checkUnreadRefs(root);
  if (!isSound) return undefined;
  definitions.flattenCircularUnions();

  const names = new SchemaNames(
    listed,
    definitions.all,
    Object.values(clientNames(pascalCase(name))),
  );
  const views = new Views(definitions, names);
  const built = drafts.map((draft) => buildOperation(draft, views, root));
  const types = views.finish(wanted);
  const fingerprint = fingerprinter(types);
  const operations = built.map(({ stream, ...operation }): HttpOperation => {
    const stem = toIdentifier(upperFirst(operation.method));
    // A schema keeps its name, so `search` beside a `SearchResult` gets `SearchOperationResult`.
    const claim = (noun: string): string =>
      names.identifiers.claim(stem + noun, `${stem}Operation${noun}`);
    const argumentsType = claim('Arguments');
    const finish = (one: typeof operation, noun: string): HttpOperation => ({
      ...one,
      argumentsType,
      resultType: claim(noun),
      fingerprint: fingerprint(one),
      endpoint: `${one.route.method} ${one.route.path}`,
    });
    return { ...finish(operation, 'Result'), ...(stream && { stream: finish(stream, 'Event') }) };
  });
  const title = root.node.get('info')?.text('title');
  return {
    name,
    protocol: 'openapi',
    source: root.node.file.source.path,
    ...(title !== undefined && { title }),
    servers: serverUrls(root.node),
    securitySchemes: security.usedSchemes,
    types,
    operations,
    endpoints: operations.map(endpointOf),
    invalidOperations: [],
  };
}

function endpointOf(operation: HttpOperation): Endpoint {
  const { name, endpoint: route, kind, result, responseHeaders, description, at } = operation;
  return {
    route,
    kind,
    arguments: operation.arguments,
    result,
    responseHeaders,
    operations: [name],
    ...(description !== undefined && { description }),
    at,
  };
}

/** The schema that a listed entry is, which may stand in a file of its own. */
function definitionOf(entry: Node, { description }: Root): Node {
  const ref = entry.get('$ref');
  const isBare = entry.entries.every(({ key }) => /^(\$ref|description|title|x-.*)$/.test(key));
  if (ref === undefined || !isBare || ref.spelling.startsWith('#')) return entry;
  return description.target(ref) ?? entry;
}
