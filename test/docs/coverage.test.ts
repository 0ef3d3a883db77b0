import { describe, expect, test } from 'vitest';
import * as z from 'zod/mini';
import { apiSchemas } from '../../generators/config/api-config.js';
import { sqlSchema } from '../../generators/config/sql-config.js';
import { appSchema, outlineSchema } from '../../generators/config/tenon-config.js';
import { repository } from '../support/project.js';
import { tenon } from '../support/tenon.js';
import { documentedPaths, keyPaths } from './config-keys.js';
import { pageAt, pages, prose } from './pages.js';

const ENTRY = 'repositories.*.*';

// Each section of the config, with the page and the heading of the table that has a row for each key.
const TABLES = [
  ['', 'reference/config.md', 'Config'],
  ['sql', 'reference/sql.md', 'Config'],
  ['sql.functions.*', 'reference/sql.md', 'Your own functions'],
  ['apis.<graphql>', 'graphql.md', 'Config'],
  ['apis.<graphql>', 'guides/pull.md', 'Downloading schemas'],
  ['apis.<openapi>', 'openapi.md', 'Config'],
  ['apis.<openapi>', 'guides/pull.md', 'Downloading schemas'],
  ['models.*', 'reference/models.md', 'Models'],
  ['models.*.fields.*', 'reference/models.md', '`fields`'],
  ['models.*.inputs.*', 'reference/models.md', 'Back to an input'],
  ['models.*.inputs.*.fields.*', 'reference/models.md', '`fields`'],
  [ENTRY, 'reference/repositories.md', 'Repositories'],
  [ENTRY, 'reference/repositories.md', 'Reading through SQL'],
  [ENTRY, 'reference/repositories.md', 'Writes'],
  [ENTRY, 'guides/keeping-data-current.md', 'Created rows'],
  [ENTRY, 'guides/keeping-data-current.md', 'Syncing'],
  [ENTRY, 'guides/keeping-data-current.md', 'Live updates'],
  [`${ENTRY}.paging`, 'reference/repositories.md', 'Paging'],
  [`${ENTRY}.optimistic`, 'reference/repositories.md', 'Offline writes'],
  [`${ENTRY}.optimistic.fields.*`, 'reference/models.md', '`fields`'],
];

const configPaths = [
  ...keyPaths([outlineSchema, appSchema]),
  ...keyPaths(sqlSchema, ['sql']),
  ...Object.entries(apiSchemas).flatMap(([kind, api]) => keyPaths(api, ['apis', `<${kind}>`])),
];

function undocumented(paths, read = pageAt) {
  const documented = documentedPaths(TABLES, read);
  return paths.filter((path) => !documented.includes(path));
}

describe('config keys', () => {
  test('each has a row in the table of its section', () => {
    expect(undocumented(configPaths)).toEqual([]);
  });

  test('each row is of a key that exists', () => {
    expect(documentedPaths(TABLES).filter((path) => !configPaths.includes(path))).toEqual([]);
  });

  test('a new key is missed, even if another section has a key of that name', () => {
    const added = z.object({ from: z.string(), files: z.object({ next: z.string() }) });
    expect(undocumented(keyPaths(added, ['sql']))).toEqual(['sql.from', 'sql.files.next']);
  });

  test.each([
    ['from', ['models.*.from', 'models.*.fields.*.from']],
    ['key', ['models.*.key', `${ENTRY}.optimistic.key`]],
    ['next', [`${ENTRY}.paging.next`]],
  ])('`%s` is missed without its rows, though the prose still names it', (key, paths) => {
    const read = (page) => pageAt(page).replace(new RegExp(`^\\| \`${key}\`.*\n`, 'gm'), '');
    expect(undocumented(configPaths, read)).toEqual(expect.arrayContaining(paths));
  });
});

test('the docs show every command, and every flag on a page that shows its command', () => {
  const spansByPage = pages.map(({ text }) => prose(text).match(/`[^`\n]+`/g) ?? []);
  const shows = (spans, words) =>
    spans.some((span) => new RegExp(`(?<![\\w-])${words}(?![\\w-])`).test(span));
  const helpOf = (words) => {
    const { stdout } = tenon(repository, ...words.slice(1), '--help');
    const inner = [...stdout.matchAll(new RegExp(`^  ${words.join(' ')} (\\w+)`, 'gm'))];
    return [
      { command: words.join(' '), flags: stdout.match(/--[\w-]+/g) },
      ...inner.flatMap(([, name]) => helpOf([...words, name])),
    ];
  };
  const [{ flags: everywhere }, ...commands] = helpOf(['tenon']);
  const uses = [
    ...everywhere.map((flag) => ['tenon', flag]),
    ...commands.flatMap(({ command, flags }) => [
      [command],
      ...flags.filter((flag) => !everywhere.includes(flag)).map((flag) => [command, flag]),
    ]),
  ];
  expect(uses).toContainEqual(['tenon generate', '--watch']);
  const isShown = (use) => spansByPage.some((spans) => use.every((words) => shows(spans, words)));
  expect(uses.filter((use) => !isShown(use))).toEqual([]);
});
