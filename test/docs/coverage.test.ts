import { expect, test } from 'vitest';
import { apiSchemas } from '../../generators/config/api-config.js';
import { sqlSchema } from '../../generators/config/sql-config.js';
import { appSchema, outlineSchema } from '../../generators/config/tenon-config.js';
import { repository } from '../support/project.js';
import { tenon } from '../support/tenon.js';
import { pages } from './pages.js';

const manual = pages.map(({ text }) => text.replace(/```[^]*?```/g, '')).join('\n');
const wordsInCode = new Set(
  manual.match(/`[^`\n]+`/g).flatMap((span) => span.match(/[\w-]+/g) ?? []),
);

/** The keys of every object in a Zod schema. */
function keysOf(part) {
  if (Array.isArray(part)) return part.flatMap(keysOf);
  const definition = part?._zod?.def;
  if (definition === undefined) return [];
  if (definition.shape === undefined) return keysOf(Object.values(definition));
  return [...Object.keys(definition.shape), ...keysOf(Object.values(definition.shape))];
}

test('the docs name every config key', () => {
  const keys = keysOf([outlineSchema, sqlSchema, appSchema, ...Object.values(apiSchemas)]);
  expect(keys).toEqual(expect.arrayContaining(['output', 'foreignKeys', 'scalars', 'maxAge']));
  expect(keys.filter((key) => !wordsInCode.has(key))).toEqual([]);
});

test('the docs name every command and flag', () => {
  const namesUnder = (words) => {
    const { stdout } = tenon(repository, ...words, '--help');
    const commands = [
      ...stdout.matchAll(new RegExp(`^  ${['tenon', ...words].join(' ')} (\\w+)`, 'gm')),
    ];
    const inner = commands.flatMap(([, name]) => [name, ...namesUnder([...words, name])]);
    return [...stdout.match(/--[\w-]+/g), ...inner];
  };
  const names = namesUnder([]);
  expect(names).toContain('--watch');
  expect(names.filter((name) => !wordsInCode.has(name))).toEqual([]);
});
