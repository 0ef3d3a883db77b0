import { isSequence, type Code } from './code.js';

const WIDTH = 100;

/** The parts whose text depends on the whole file. */
export type NamePart = Extract<Code, { kind: 'declared' | 'global' | 'specifier' | 'imported' }>;

interface Task {
  readonly part: Code;
  readonly depth: number;
  readonly flat: boolean;
}

/** Lays code out within the line width, as in Wadler's "A prettier printer". */
export function layOut(root: Code, spell: (part: NamePart) => string): string {
  const finished: string[] = [];
  let line = '';
  const tasks: Task[] = [{ part: root, depth: 0, flat: false }];
  for (let task = tasks.pop(); task !== undefined; task = tasks.pop()) {
    const { part, depth, flat } = task;
    if (isSequence(part)) {
      for (let index = part.length - 1; index >= 0; index--) {
        tasks.push({ part: part[index] ?? [], depth, flat });
      }
    } else if (part.kind === 'text') {
      line += part.text;
    } else if (part.kind === 'line') {
      if (flat && part.flat !== undefined) {
        line += part.flat;
      } else {
        finished.push(line.trimEnd());
        line = '  '.repeat(depth);
      }
    } else if (part.kind === 'ifBroken') {
      if (!flat) line += part.text;
    } else if ('body' in part) {
      if (part.kind === 'indent') {
        tasks.push({ part: part.body, depth: depth + 1, flat });
      } else {
        const isFlat = flat || fits(part.body, tasks, WIDTH - line.length, spell);
        tasks.push({ part: part.body, depth, flat: isFlat });
      }
    } else {
      line += spell(part);
    }
  }
  finished.push(line.trimEnd());
  return finished.join('\n');
}

/** Whether the body, and what follows it up to the next chance to break, fits on the line. */
function fits(
  body: Code,
  following: readonly Task[],
  width: number,
  spell: (part: NamePart) => string,
): boolean {
  let room = width;

  /** Takes the part's width off the room; gives the answer once it is known. */
  function measure(part: Code, inside: boolean): boolean | undefined {
    if (isSequence(part)) {
      for (const child of part) {
        const answer = measure(child, inside);
        if (answer !== undefined) return answer;
      }
      return undefined;
    }
    if ('body' in part) return measure(part.body, inside);
    if (part.kind === 'line') {
      if (!inside || part.flat === undefined) return !inside;
      room -= part.flat.length;
    } else if (part.kind === 'text') {
      if (part.text.includes('\n')) return !inside;
      room -= part.text.length;
    } else if (part.kind === 'ifBroken') {
      if (!inside) room -= part.text.length;
    } else {
      room -= spell(part).length;
    }
    return room < 0 ? false : undefined;
  }

  let answer = measure(body, true);
  for (let index = following.length - 1; answer === undefined && index >= 0; index--) {
    answer = measure(following[index]?.part ?? [], false);
  }
  return answer ?? true;
}
