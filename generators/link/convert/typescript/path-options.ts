import { ts } from 'ts-morph';
import type { StageContext } from '../../../ir/stage-context.js';
import { syntaxError } from './syntax-error.js';

const TSCONFIG = 'tsconfig.json';

/** The options in the project's tsconfig that affect how imports are resolved. */
export function pathOptions(context: StageContext): ts.CompilerOptions {
  const file = context.peek(TSCONFIG);
  if (file === undefined) return {};
  const { config, error } = ts.parseConfigFileTextToJson(TSCONFIG, file.text);
  if (error) {
    context.report(syntaxError(error, TSCONFIG));
    return {};
  }
  const host: ts.ParseConfigHost = {
    useCaseSensitiveFileNames: true,
    readDirectory: () => [],
    fileExists: (path) => context.peek(path) !== undefined,
    readFile: (path) => context.peek(path)?.text,
  };
  const { options } = ts.parseJsonConfigFileContent(config, host, context.root);
  const { baseUrl, paths, pathsBasePath } = options;
  return { ...(baseUrl !== undefined && { baseUrl }), ...(paths && { paths, pathsBasePath }) };
}
