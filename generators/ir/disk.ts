import { existsSync, readdirSync, realpathSync, statSync, type Dirent, type Stats } from 'node:fs';
import { createRequire } from 'node:module';

/** A question about the disk, by its name in `disk`, and its arguments. */
type Question = readonly [name: keyof typeof QUESTIONS, ...words: string[]];

/** Questions as JSON, each with its answer as text. */
export type DiskLog = Map<string, string>;

const QUESTIONS = {
  exists: (path: string): boolean => existsSync(path),
  list: (path: string): Dirent[] => readdirSync(path, { withFileTypes: true }),
  stat: (path: string): Stats => statSync(path),
  realPath: (path: string): string => realpathSync(path),
  resolve: (from: string, specifier: string): string => createRequire(from).resolve(specifier),
};

type Answer = ReturnType<(typeof QUESTIONS)[Question[0]]>;

const FAILED = 'failed';
/** No answer reads like this, so a log that has it never holds. */
const WAVERED = '\0';

let log: DiskLog | undefined;

/**
 * What a build asks of the disk, besides the content of files. Asking only through this lets a later
 * run prove that nothing has changed, by asking the same again.
 */
export const disk = Object.fromEntries(
  Object.keys(QUESTIONS).map((name) => [
    name,
    (...words: string[]) => ask([name as Question[0], ...words]),
  ]),
) as typeof QUESTIONS;

/** From now on, notes each question of this process in the log that it returns. */
export function startDiskLog(): DiskLog {
  return (log = new Map());
}

/** Whether the disk still gives each of these answers. */
export function diskAgrees(entries: readonly (readonly [string, string])[]): boolean {
  return entries.every(([question, answer]) => {
    try {
      return spell(answerTo(JSON.parse(question) as Question)) === answer;
    } catch {
      return answer === FAILED;
    }
  });
}

function answerTo([name, first = '', second = '']: Question): Answer {
  return QUESTIONS[name](first, second);
}

function ask(question: Question): Answer {
  let answer: Answer | undefined;
  try {
    return (answer = answerTo(question));
  } finally {
    if (log !== undefined) {
      const [key, text] = [JSON.stringify(question), answer === undefined ? FAILED : spell(answer)];
      log.set(key, (log.get(key) ?? text) === text ? text : WAVERED);
    }
  }
}

function spell(answer: Answer): string {
  if (typeof answer !== 'object') return `=${answer}`;
  if (!Array.isArray(answer)) return kindOf(answer);
  return answer.map((entry) => `${kindOf(entry)}${entry.name}/`).join('');
}

function kindOf(entry: Dirent | Stats): string {
  if (entry.isFile()) return '-';
  return entry.isDirectory() ? 'd' : entry.isSymbolicLink() ? 'l' : '?';
}
