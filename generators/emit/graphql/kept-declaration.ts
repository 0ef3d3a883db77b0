import { trusted, type Code } from '../printer/index.js';
import { layOut, type NamePart } from '../printer/layout.js';

/** The printer escapes it wherever an input has it. */
const MARK = '\0';

const kept = new WeakMap<object, Code>();

/**
 * A top-level declaration, laid out once for as long as its source object lives. A watch then
 * reprints a file of hundreds by joining their texts, and does not hold their trees in memory.
 */
export function keptDeclaration(source: object, declare: () => Code): Code {
  const known = kept.get(source) ?? flatten(declare());
  kept.set(source, known);
  return known;
}

/** Names stay parts of their own, as the file decides on their imports and their spelling. */
function flatten(declaration: Code): Code {
  const names: NamePart[] = [];
  const indexes = new Map<NamePart, number>();
  const text = layOut(declaration, (part) => {
    const index = indexes.get(part) ?? names.push(part) - 1;
    indexes.set(part, index);
    const width = 'name' in part ? part.name.length : 0;
    return MARK + index.toString(36).padEnd(width - 2) + MARK;
  });
  return text
    .split(MARK)
    .map((piece, at) => (at % 2 === 0 ? trusted(piece) : (names[parseInt(piece, 36)] ?? [])));
}
