import { errorAt, type Diagnostic } from '../diagnostics/diagnostic.js';
import { compareText } from '../ir/names.js';
import type { Emitted, IndexExport } from './emitted.js';
import { code, identifier, lines, object, specifier, type Code } from './printer/index.js';

/** `index.ts`, which re-exports what an app uses. Two things with one name are an error. */
export function emitIndex(
  exports: readonly IndexExport[],
  report: (diagnostic: Diagnostic) => void,
): Emitted {
  const byName = new Map<string, IndexExport>();
  for (const entry of exports.toSorted(
    (left, right) => Number(!!left.givesWay) - Number(!!right.givesWay),
  )) {
    const first = byName.get(entry.name);
    if (first === undefined) byName.set(entry.name, entry);
    else if (!entry.givesWay) report(clash(first, entry));
  }
  const sorted = [...byName.values()].sort((left, right) => compareText(left.name, right.name));
  const modules = [...new Set(sorted.map(({ from }) => from))].sort(compareText);
  const body = lines(
    modules.map((path) =>
      reExport(
        path,
        sorted.filter(({ from }) => from === path),
      ),
    ),
  );
  return { files: [{ path: 'index.ts', sources: [], body }], exports: [] };
}

function reExport(path: string, entries: readonly IndexExport[]): Code {
  const from = specifier({ generated: path });
  if (entries.every(({ typeOnly }) => typeOnly)) {
    return code`export type ${object(entries.map(({ name }) => identifier(name)))} from ${from};`;
  }
  const names = entries.map(({ name, typeOnly }) =>
    typeOnly ? code`type ${identifier(name)}` : identifier(name),
  );
  return code`export ${object(names)} from ${from};`;
}

function clash(first: IndexExport, second: IndexExport): Diagnostic {
  const [chosen, other] = second.at === undefined ? [first, second] : [second, first];
  const message =
    other.at === undefined
      ? `The generated code already has a \`${other.name}\` of its own.`
      : `Two things would be exported as \`${other.name}\`.`;
  const related = other.at && [{ message: 'the other one', at: other.at }];
  return errorAt(
    'output/name-clash',
    message,
    chosen.at ?? { config: [] },
    'Rename this one.',
    related,
  );
}
