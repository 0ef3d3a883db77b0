import type { OpenapiApiOptions } from '../config/openapi-config.js';
import type { Endpoint } from '../ir/api.js';
import { pascalCase, toIdentifier, upperFirst } from '../ir/names.js';
import {
  clientNames,
  type HttpOperation,
  type NamedSchema,
  type OpenapiIr,
} from '../ir/openapi.js';
import { checkUnreadRefs } from './document/check-unread-refs.js';
import type { Node } from './document/node.js';
import { listedSchemas, serverUrls, type Root } from './document/open-root.js';
import { fingerprinter } from './fingerprints.js';
import type { NamePool } from './name-pool.js';
import {
  buildOperation,
  type BuiltOperation,
  type OperationDraft,
  type WholeOperation,
} from './operations/build-operation.js';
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
    const { parameters, template } = readParameters(endpoint, root, schemas);
    const bodies = readBodies(endpoint, parameters, root, schemas);
    const responses = readResponses(endpoint, root, schemas);
    const draft = {
      endpoint,
      template,
      parameters,
      bodies,
      responses,
      security: security.of(endpoint),
    };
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
  const started = drafts.map((draft) => buildOperation(draft, views, root));
  views.settle(wanted);
  const built = started.map((finish) => finish());
  const types = views.finish();
  const paths = drafts.map(({ endpoint }) => endpoint.path.replace(/#.*/s, ''));
  const operations = nameOperations(built, paths, types, names.identifiers);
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

/** Gives each operation its types' names. `paths` are as the document writes them. */
function nameOperations(
  built: readonly WholeOperation[],
  paths: readonly string[],
  types: readonly NamedSchema[],
  identifiers: NamePool,
): HttpOperation[] {
  const fingerprint = fingerprinter(types);
  const claim = ({ method }: BuiltOperation, noun: string): string => {
    const stem = toIdentifier(upperFirst(method));
    // A schema keeps its name, so `search` beside a `SearchResult` gets `SearchOperationResult`.
    return identifiers.claim(stem + noun, `${stem}Operation${noun}`);
  };
  const named = built.map(({ stream, otherArguments, ...operation }, index) => {
    const argumentsType = claim(operation, 'Arguments');
    const finish = (one: BuiltOperation, noun: string): HttpOperation => ({
      ...one,
      argumentsType,
      resultType: claim(one, noun),
      fingerprint: fingerprint(one),
      endpoint: `${one.route.method} ${paths[index]}`,
    });
    const main = finish(operation, 'Result');
    return {
      main: { ...main, ...(stream && { stream: finish(stream, 'Event') }) },
      otherArguments,
    };
  });
  // These come last, so that they never take a name from another operation's arguments or result.
  return named.map(({ main, otherArguments: shape }) => ({
    ...main,
    ...(main.kind !== 'stream' &&
      main.responseHeaders.length > 0 && { headersType: claim(main, 'ResponseHeaders') }),
    ...(shape && { otherArguments: { type: claim(main, 'OtherArguments'), shape } }),
  }));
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
