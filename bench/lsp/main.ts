import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { createSqlProject } from '../generate/sql-project.js';
import { median } from '../support/median.js';
import { Editor } from './editor.js';

const STATEMENTS = 300;
const KEYSTROKES = 60;
const EDITS = 1000;
const BUDGET_MS = 100;
const SAMPLE_EVERY = 200;
/** V8 is still compiling during the first edits. A leak goes on, so growth counts from this sample. */
const SETTLED_SAMPLE = 1;
const MOST_GROWTH = 0.05;

/** Each breaks the file with one keystroke and mends it with the next. No broken text comes twice. */
function keystrokes(editor: Editor): Record<string, (count: number) => Promise<void>> {
  let typos = 0;
  const at = (after: string) => async (count: number) => {
    const isTypo = count % 2 === 0;
    const letter = String.fromCodePoint(0x4e00 + typos++);
    const found = await (isTypo ? editor.type(after, 0, letter) : editor.type(after, 1, ''));
    if (found > 0 !== isTypo)
      throw new Error(`An edit after "${after}" gave ${found} diagnostics.`);
  };
  const ask = (method: 'completion' | 'hover', after: string) => async () => {
    const result = await editor.ask(method, after);
    if ([result ?? []].flat().length === 0)
      throw new Error(`There was no ${method} after "${after}".`);
  };
  return {
    'keystroke in a query': at('SELECT id, name, field0'),
    'keystroke in a table': at('(id), name'),
    completion: ask('completion', 'c.name, p.'),
    hover: ask('hover', 'c.name, p.na'),
  };
}

const megabytes = (bytes: number): number => Math.round(bytes / 1e5) / 10;

mkdirSync(join(import.meta.dirname, '../../.scratch/bench'), { recursive: true });
const root = createSqlProject(STATEMENTS);
const launched = performance.now();
const editor = new Editor(root, 'sql/entity3.sql');
await editor.open();
console.log(
  `${STATEMENTS} SQLite statements. First diagnostics after ${Math.round(performance.now() - launched)} ms.`,
);

const actions = keystrokes(editor);
const times: Record<string, Record<string, number>> = {};
for (const [name, act] of Object.entries(actions)) {
  const before = await editor.usage();
  const taken: number[] = [];
  for (let count = 0; count < KEYSTROKES; count++) {
    const started = performance.now();
    await act(count);
    taken.push(performance.now() - started);
  }
  const slow = taken.toSorted((a, b) => a - b)[Math.floor(KEYSTROKES * 0.95)] ?? 0;
  times[name] = {
    'median ms': Math.round(median(taken)),
    '95th percentile ms': Math.round(slow),
    'CPU ms': Math.round(((await editor.usage()).cpu - before.cpu) / KEYSTROKES),
  };
  if (slow > BUDGET_MS) console.log(`Over the budget of ${BUDGET_MS} ms: ${name}.`);
}
console.table(times);

const memory: Record<string, { 'held MB': number; 'resident MB': number }> = {};
const cycle = Object.values(actions);
for (let edits = 0; edits <= EDITS; edits += 4) {
  if (edits % SAMPLE_EVERY === 0) {
    const { held, rss } = await editor.usage();
    memory[`after ${edits} more edits`] = {
      'held MB': megabytes(held),
      'resident MB': megabytes(rss),
    };
  }
  for (const act of cycle) for (const count of [0, 1]) await act(count);
}
console.table(memory);
const held = Object.values(memory).map((sample) => sample['held MB']);
if (Math.max(...held) > (held[SETTLED_SAMPLE] ?? 0) * (1 + MOST_GROWTH))
  console.log('Memory is not flat.');
await editor.close();
