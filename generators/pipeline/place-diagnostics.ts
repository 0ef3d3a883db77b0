import type { Diagnostic, PlacedDiagnostic } from '../diagnostics/diagnostic.js';
import { hideSecrets } from '../diagnostics/hide-secrets.js';
import { compareText } from '../ir/names.js';
import type { ConfigPlace, Place, Position } from '../ir/source.js';
import type { Inputs } from './files/inputs.js';

/** Gives every diagnostic a line and a column, drops repeats, and sorts them by place. */
export async function placeDiagnostics(
  diagnostics: readonly Diagnostic[],
  configFile: string | undefined,
  inputs: Inputs,
): Promise<PlacedDiagnostic[]> {
  const needsConfig = diagnostics.some(({ at, related = [] }) =>
    [at, ...related.map((other) => other.at)].some((place) => 'config' in place),
  );
  const source =
    needsConfig && configFile !== undefined ? inputs.file(configFile).source : undefined;
  const locate =
    source === undefined
      ? ({ config }: ConfigPlace): Position => unwritten(configFile, config)
      : (await import('../config/load/config-locator.js')).configLocator(source);
  const position = (place: Place): Position => ('config' in place ? locate(place) : place);
  const placed = diagnostics.map(({ related, ...diagnostic }) => ({
    ...diagnostic,
    at: position(diagnostic.at),
    ...(related && { related: related.map(({ message, at }) => ({ message, at: position(at) })) }),
  }));
  return [...new Map(placed.map((entry) => [JSON.stringify(entry), entry])).values()].sort(
    ({ at: left }, { at: right }) =>
      compareText(left.path, right.path) || left.line - right.line || left.column - right.column,
  );
}

/** When there is no config text to point into, the place is given as a path of keys. */
function unwritten(configFile: string | undefined, keys: ConfigPlace['config']): Position {
  return { path: configFile ?? `<${['config', ...keys].join('.')}>`, line: 1, column: 1 };
}

/** Looks up the source lines that diagnostics show. */
export function sourceLines(inputs: Inputs): (at: Position) => string | undefined {
  const linesByPath = new Map<string, readonly string[] | undefined>();
  return ({ path, line }) => {
    if (!linesByPath.has(path)) linesByPath.set(path, inputs.file(path).shownText?.split('\n'));
    const text = linesByPath.get(path)?.[line - 1];
    // A config may hold a secret, such as an authorization header for `tenon pull`.
    return text !== undefined && /\.[cm]?[jt]s$/.test(path) ? hideSecrets(text) : text;
  };
}
