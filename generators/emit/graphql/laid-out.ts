import { indent, newline, trusted, type Code } from '../printer/index.js';
import { layOut, type NamePart } from '../printer/layout.js';

/** The printer escapes it wherever an input has it. */
const MARK = '\0';

/**
 * Code that is laid out already, as JSON that the build cache can keep. A file of hundreds of
 * definitions is then printed by joining their texts. Names stay apart, as the file decides on their
 * imports and their spelling.
 */
export interface LaidOut {
  /** Text, or an index into `names`. */
  readonly pieces: readonly (string | number)[];
  readonly names: readonly NamePart[];
}

/** Lays out a top-level declaration. */
export function laidOut(declaration: Code): LaidOut {
  return laidOutWithin(declaration, 0, 0);
}

/** Lays out a member of an object that has one to a line, indented `depth` times. */
export function laidOutMember(member: Code, depth: number): LaidOut {
  let line: Code = [newline, member, trusted(',')];
  for (let level = 0; level < depth; level++) line = indent(line);
  return laidOutWithin(line, 1 + 2 * depth, 1);
}

export function asCode({ pieces, names }: LaidOut): Code {
  return pieces.map((piece) => (typeof piece === 'string' ? trusted(piece) : (names[piece] ?? [])));
}

/** `before` and `after` count the characters at the ends that are only there to take up room. */
function laidOutWithin(body: Code, before: number, after: number): LaidOut {
  const names: NamePart[] = [];
  const marks = new Map<string, string>();
  const text = layOut(body, (part) => {
    const key = keyOf(part);
    let mark = marks.get(key);
    if (mark === undefined) {
      const width = 'name' in part ? part.name.length : 0;
      mark = MARK + (names.push(part) - 1).toString(36).padEnd(width - 2) + MARK;
      marks.set(key, mark);
    }
    return mark;
  });
  const pieces = text.slice(before, text.length - after).split(MARK);
  return { pieces: pieces.map((piece, at) => (at % 2 === 0 ? piece : parseInt(piece, 36))), names };
}

function keyOf(part: NamePart): string {
  return part.kind === 'imported' || part.kind === 'specifier'
    ? JSON.stringify(part)
    : `${part.kind} ${part.name}`;
}
