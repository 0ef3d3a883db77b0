import { isSequence, type Code } from './code.js';

const WIDTH = 100;

/** The parts whose text depends on the whole file. */
export type NamePart = Extract<Code, { kind: 'declared' | 'global' | 'specifier' | 'imported' }>;

/** Parts that are being laid out, and how far that has come. */
interface Frame {
  readonly parts: readonly Code[];
  next: number;
  readonly depth: number;
  readonly flat: boolean;
}

/** Lays code out within the line width, as in Wadler's "A prettier printer". */
export function layOut(root: Code, spell: (part: NamePart) => string): string {
  const finished: string[] = [];
  const margins: string[] = [];
  const frames = [frameOf(root, 0, false)];
  const ruler = new Ruler(spell);
  let line = '';
  for (let frame = frames[0]; frame !== undefined; frame = frames[frames.length - 1]) {
    const { parts, depth, flat } = frame;
    const part = parts[frame.next++];
    if (part === undefined) {
      frames.pop();
    } else if (isSequence(part)) {
      if (part.length > 0) frames.push(frameOf(part, depth, flat));
    } else if (part.kind === 'text') {
      line += part.text;
    } else if (part.kind === 'line') {
      if (flat && part.flat !== undefined) {
        line += part.flat;
      } else {
        finished.push(line.trimEnd());
        line = margins[depth] ??= '  '.repeat(depth);
      }
    } else if (part.kind === 'ifBroken') {
      if (!flat) line += part.text;
    } else if ('body' in part) {
      const isGroup = part.kind === 'group';
      const isFlat = flat || (isGroup && ruler.fits(part.body, frames, WIDTH - line.length));
      frames.push(frameOf(part.body, isGroup ? depth : depth + 1, isFlat));
    } else {
      line += spell(part);
    }
  }
  finished.push(line.trimEnd());
  return finished.join('\n');
}

function frameOf(body: Code, depth: number, flat: boolean): Frame {
  return { parts: isSequence(body) ? body : [body], next: 0, depth, flat };
}

class Ruler {
  readonly #spell: (part: NamePart) => string;
  #room = 0;

  constructor(spell: (part: NamePart) => string) {
    this.#spell = spell;
  }

  /** Whether the body, and what follows it up to the next chance to break, fits on the line. */
  fits(body: Code, following: readonly Frame[], width: number): boolean {
    this.#room = width;
    let answer = this.#measure(body, true);
    for (let index = following.length - 1; answer === undefined && index >= 0; index--) {
      const frame = following[index];
      answer = frame && this.#measureFrom(frame.parts, frame.next, false);
    }
    return answer ?? true;
  }

  #measureFrom(parts: readonly Code[], start: number, inside: boolean): boolean | undefined {
    let answer: boolean | undefined;
    for (let index = start; answer === undefined && index < parts.length; index++) {
      answer = this.#measure(parts[index] ?? [], inside);
    }
    return answer;
  }

  /** Takes the part's width off the room; gives the answer once it is known. */
  #measure(part: Code, inside: boolean): boolean | undefined {
    if (isSequence(part)) return this.#measureFrom(part, 0, inside);
    if (part.kind === 'text') {
      if (part.text.includes('\n')) return !inside;
      this.#room -= part.text.length;
    } else if (part.kind === 'line') {
      if (!inside || part.flat === undefined) return !inside;
      this.#room -= part.flat.length;
    } else if (part.kind === 'ifBroken') {
      if (!inside) this.#room -= part.text.length;
    } else if ('body' in part) {
      return this.#measure(part.body, inside);
    } else {
      this.#room -= this.#spell(part).length;
    }
    return this.#room < 0 ? false : undefined;
  }
}
