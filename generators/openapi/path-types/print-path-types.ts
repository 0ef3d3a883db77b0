import { errorAt } from '../../diagnostics/diagnostic.js';
import type { Root } from '../document/open-root.js';
import { bundle, type Json } from './bundle.js';

/** The steps of openapi-typescript that follow its own loading, which may use the network. */
interface Tool {
  scanDiscriminators(document: Json, options: object): unknown;
  resolveRef(document: Json, ref: string, options: object): unknown;
  transformSchema(document: Json, context: object): unknown;
  astToString(nodes: unknown): string;
}

const PACKAGE = 'openapi-typescript';

/** What openapi-typescript prints for the whole description, with its default options. */
export async function printPathTypes(api: string, root: Root): Promise<string | undefined> {
  const { description } = root;
  const refuse = (message: string, hint: string): undefined => {
    const at = { config: ['apis', api, 'pathTypes'] };
    description.report(errorAt('openapi/path-types', message, at, hint));
    return undefined;
  };
  let tool: Tool;
  try {
    tool = (await import(PACKAGE)) as Tool;
  } catch (error) {
    return refuse(...explainLoadFailure(error));
  }
  const bundled = bundle(root);
  if (description.errors > 0) return undefined;
  try {
    return print(tool, root.isSwagger ? await upgrade(bundled) : bundled);
  } catch (error) {
    const hint = "Turn `pathTypes` off: Tenon's own client does not need it.";
    return refuse(`openapi-typescript cannot convert this description: ${causeOf(error)}.`, hint);
  }
}

function print(tool: Tool, document: Json): string {
  const options = { silent: true };
  return tool.astToString(
    tool.transformSchema(document, {
      ...options,
      defaultNonNullable: true,
      discriminators: tool.scanDiscriminators(document, options),
      injectFooter: [],
      resolve: (ref: string) => tool.resolveRef(document, ref, options),
    }),
  );
}

async function upgrade(document: Json): Promise<Json> {
  const { upgradeFromTwoToThree } = await import('@scalar/openapi-upgrader/2.0-to-3.0');
  return upgradeFromTwoToThree(document);
}

/** The message and the hint for an error from importing openapi-typescript. */
export function explainLoadFailure(error: unknown): [message: string, hint: string] {
  if (causeOf(error).includes(`Cannot find package '${PACKAGE}'`)) {
    return [
      '`pathTypes` needs the package openapi-typescript, which is not installed.',
      'Run `npm install --save-dev openapi-typescript@7 typescript@5`, or turn `pathTypes` off.',
    ];
  }
  return [
    `openapi-typescript cannot start. It needs TypeScript 5, and does not work with TypeScript 7: ${causeOf(error)}.`,
    'Install `typescript@5`, and keep a newer compiler under an alias such as `typescript-7@npm:typescript@7`; or turn `pathTypes` off.',
  ];
}

function causeOf(error: unknown): string {
  const [line = ''] = (error instanceof Error ? error.message : String(error)).split('\n');
  return line.replace(/ imported from .*|\.$/, '');
}
