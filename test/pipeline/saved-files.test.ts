import { beforeAll, expect, test } from 'vitest';
import { decodeText } from '../../generators/pipeline/files/decode-text.js';
import { buildFolder, generateProject, scratchFolder } from '../support/project.js';
import { shop } from '../support/shop.js';

const utf16 = (text) => Buffer.from(text, 'utf16le');
const crlf = (text) => text.replaceAll('\n', '\r\n');

let clean;
beforeAll(async () => {
  clean = await generateProject(shop);
  expect(clean.report).toBe('');
});

test.each([
  ['a byte-order mark', (text) => `\uFEFF${text}`],
  ['CRLF', crlf],
  ['CR', (text) => text.replaceAll('\n', '\r')],
  ["PowerShell's UTF-16", (text) => utf16(`\uFEFF${crlf(text)}`)],
  ['big-endian UTF-16', (text) => utf16(`\uFEFF${text}`).swap16()],
  ['UTF-16 without a mark', utf16],
  ['big-endian UTF-16 without a mark', (text) => utf16(text).swap16()],
  ['no last semicolon', (text) => text.replace(/;?\n$/, '')],
])('files with %s give the same output', async (_name, save) => {
  const saved = Object.fromEntries(Object.entries(shop).map(([path, text]) => [path, save(text)]));
  const { files, report } = await generateProject(saved);
  expect(report).toBe('');
  expect(files).toEqual(clean.files);
});

test('a project in a folder with spaces, accents and brackets gives the same output', async () => {
  const root = scratchFolder(shop, `${scratchFolder()}/Pâtisserie (v2) [100%] #1`);
  expect((await buildFolder(root)).files).toEqual(clean.files);
});

test('a path with glob characters names its file', async () => {
  const { report, files } = await generateProject(
    { 'app/(shop)/[id] é.sql': shop['sql/cake.sql'] },
    { sql: { files: 'app/(shop)/[id] é.sql' } },
  );
  expect(report).toBe('');
  expect(Object.values(files).join()).toContain('selectAll');
});

test('bytes that are not valid in the encoding are pointed at', async () => {
  const latin1 = Buffer.from(shop['sql/cake.sql'], 'latin1');
  const { report } = await generateProject({ ...shop, 'sql/cake.sql': latin1 });
  expect(report).toMatchInlineSnapshot(`
    "error[input/encoding]: This file cannot be decoded: it holds bytes that are not valid UTF-8.
     --> sql/cake.sql:3:33
    3 |   name TEXT NOT NULL DEFAULT 'cr�me'
      |                                 ^
      hint: Save it as UTF-8.
    "
  `);
});

test.each([
  ['half a surrogate pair', utf16('\uFEFFa\n\uD800b'), 'not valid UTF-16', 'a\n'],
  ['a cut-off character', Buffer.from('aé').subarray(0, 2), 'not valid UTF-8', 'a'],
  ['UTF-32', Buffer.from([0xff, 0xfe, 0, 0, 97, 0, 0, 0]), 'UTF-32', ''],
  ['a database file', Buffer.from('SQLite format 3\0'), 'binary', 'SQLite format 3'],
])('%s is refused', (_name, bytes, problem, before) => {
  expect(decodeText(bytes)).toEqual({ problem: expect.stringContaining(problem), before });
});
