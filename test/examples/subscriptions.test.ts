import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { openSqlite } from 'tenon-codegen/node';
import { expect, test } from 'vitest';
import { generateProject, repository, scratchFolder } from '../support/project.js';

function subscriptions(file: string, line: string) {
  const words = ['examples/subscriptions/src/main.ts', '--file', file, ...line.split(' ')];
  const { status, stdout, stderr } = spawnSync(
    process.execPath,
    ['--import', 'tsx', ...words.filter(Boolean)],
    { cwd: repository, encoding: 'utf8' },
  );
  return { status, printed: (stdout + stderr).replace(/ +/g, ' ') };
}

const newFile = () => join(scratchFolder(), 'subscriptions.db');

test('with no command, it shows samples', () => {
  expect(subscriptions(newFile(), '').printed).toMatch(
    /Manga weekly Leisure ¥980[^]*Health 1 €39.00/,
  );
});

test('totals follow periods, ends and rates', () => {
  const file = newFile();
  subscriptions(file, 'add Manga 1600 jpy --from 2026-01 --category Leisure');
  subscriptions(file, 'add Gym 33 USD --from 2025-11 --period quarterly --category leisure');
  subscriptions(file, 'cancel Manga --after 2026-02');
  const { printed } = subscriptions(file, 'totals --from 2026-01 --in GBP');
  expect(printed).toMatch(/2026-01 1 £8.50.*\n2026-02 2 £34.00.*\n2026-03 0 £0.00/);
  expect(printed).toContain('Leisure 2 £17.00');
});

test.each([
  ['add Tea 3.5 JPY', '"3.5" is not an amount of JPY.\n'],
  ['add Tea 3 CHF', 'CHF has no rate yet. Set one with the "rate" command.\n'],
])('%s is refused', (line, printed) => {
  expect(subscriptions(newFile(), line)).toEqual({ status: 1, printed });
});

test('a file from the first version is migrated with its rows', async () => {
  const first = 'sql/migrations/0001_track_subscriptions.sql';
  const project = await generateProject({
    [first]: readFileSync(join(repository, 'examples/subscriptions', first)),
  });
  const file = newFile();
  const db = await (await project.load()).openDatabase(await openSqlite(file));
  const rates = [
    { currency: 'EUR', per_euro: 1 },
    { currency: 'JPY', per_euro: 160 },
  ];
  const rows = [
    { name: 'Film', category: 'Fun', price: 19.99, currency: 'EUR', first_month: '2024-05' },
    { name: 'Manga', category: 'fun', price: 980, currency: 'JPY', first_month: '2025-01' },
  ];
  await db.kysely.insertInto('rate').values(rates).execute();
  await db.kysely.insertInto('subscription').values(rows).execute();
  await db.close();
  expect(subscriptions(file, 'list').printed).toContain(
    'Film Fun €19.99 monthly 2024-05\nManga Fun ¥980 monthly 2025-01\n',
  );
});
