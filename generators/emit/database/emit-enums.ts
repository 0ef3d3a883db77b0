import type { DatabaseIr } from '../../ir/database.js';
import { pascalCase, toIdentifier } from '../../ir/names.js';
import type { Emitted } from '../emitted.js';
import { code, declared, literal, paragraphs, union } from '../printer/index.js';

const ENUMS_PATH = 'database/enums.ts';

/** A named type for each of PostgreSQL's enums. */
export function emitEnums({ enums = [] }: DatabaseIr): Emitted {
  if (enums.length === 0) return { files: [], exports: [] };
  const byName = new Map<string, readonly string[]>();
  for (const { name, labels } of enums) {
    let unique = toIdentifier(pascalCase(name));
    for (let number = 2; byName.has(unique); number++)
      unique = toIdentifier(`${pascalCase(name)}${number}`);
    byName.set(unique, labels);
  }
  const types = [...byName].map(
    ([name, labels]) => code`export type ${declared(name)} = ${union(labels.map(literal))};`,
  );
  return {
    files: [{ path: ENUMS_PATH, sources: [], body: paragraphs(types) }],
    exports: [...byName.keys()].map((name) => ({
      name,
      typeOnly: true,
      from: ENUMS_PATH,
      givesWay: true,
    })),
  };
}
