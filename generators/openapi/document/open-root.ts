import { posix } from 'node:path';
import { errorAt, warningAt } from '../../diagnostics/diagnostic.js';
import type { Place } from '../../ir/source.js';
import type { Description } from './description.js';
import type { Node } from './node.js';

/** The root document, with what every reader of it needs. */
export interface Root {
  readonly node: Node;
  readonly description: Description;
  /** Version 2.0, which spells bodies, styles and security differently. */
  readonly isSwagger: boolean;
}

/** Opens the root document, and checks that it is OpenAPI of a known version. */
export function openRoot(path: string, at: Place, description: Description): Root | undefined {
  if (/^https?:\/\//i.test(path)) {
    const message = '`openapi` names a URL, and generating never uses the network.';
    const hint = 'Name a file here, and download it with `tenon pull`.';
    description.report(errorAt('openapi/remote-ref', message, at, hint));
    return undefined;
  }
  const node = description.open(posix.normalize(path.replaceAll('\\', '/')), at);
  if (node === undefined) return undefined;
  const version = node.get('openapi') ?? node.get('swagger');
  if (version === undefined) {
    const message = 'This is not an OpenAPI document: it has no `openapi` or `swagger` key.';
    const hint = 'Name the root document, which starts with a line such as `openapi: 3.1.0`.';
    description.report(errorAt('openapi/version', message, node.at, hint));
    return undefined;
  }
  const isSwagger = version.key === 'swagger';
  const known = 'Tenon reads `swagger: "2.0"`, and `openapi` from 3.0.x to 3.2.x.';
  if (!(isSwagger ? /^2(\.0)*$/ : /^3($|\.)/).test(version.spelling)) {
    const message = `\`${version.key}: ${version.spelling}\` is not a known version.`;
    description.report(errorAt('openapi/version', message, version.valueAt, known));
    return undefined;
  }
  if (/^3\.([3-9]|\d\d)/.test(version.spelling)) {
    const message = `Version ${version.spelling} is read as 3.2, without what it adds.`;
    description.report(warningAt('openapi/version', message, version.valueAt, known));
  }
  return { node, description, isSwagger };
}

/** The schemas that the document lists by name. */
export function listedSchemas({ node, description, isSwagger }: Root): readonly Node[] {
  const components = description.follow(node.get('components'));
  const listed = isSwagger ? node.get('definitions') : components?.get('schemas');
  return description.entriesOf(description.follow(listed));
}

/** The base URLs of a document, a path or an operation, with each variable at its default. */
export function serverUrls(node: Node): string[] {
  const host = node.text('host');
  const basePath = node.text('basePath') ?? '';
  if (host !== undefined) {
    return [`${node.list('schemes')[0]?.spelling ?? 'https'}://${host}${basePath}`];
  }
  if (basePath !== '') return [basePath];
  return node.list('servers').flatMap((server) => {
    const fill = (whole: string, name: string): string =>
      server.get('variables')?.get(name)?.text('default') ?? whole;
    return server.text('url')?.replace(/\{([^{}]+)\}/g, fill) ?? [];
  });
}
