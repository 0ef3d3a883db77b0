import { expect, test } from 'vitest';
import { openTestApp } from '../../generators/testing/index.js';
import { compileErrors } from '../support/compile.js';
import { buildFolder, readFiles, scratchFolder } from '../support/project.js';
import { shop } from '../support/shop.js';
import { tenon } from '../support/tenon.js';
import { scaffoldIn } from './scaffold-in.js';

const project = {
  ...shop,
  'codegen.ts': shop['codegen.ts'].replace(
    "list: 'shop.GetCakes'",
    "list: 'shop.GetCakes', delete: 'shop.GetCakes', everyCakeInTheShopWindow: 'shop.GetCakes'",
  ),
};

test('the subclass compiles, and the app runs it', async () => {
  const root = scratchFolder(project);
  expect(tenon(root, 'scaffold', 'repository', 'cakes')).toMatchSnapshot();
  expect(readFiles(root)['src/repositories/cakes.ts']).toMatchSnapshot();
  const built = await buildFolder(root);
  expect(compileErrors([root])).toBe('');

  const { CustomCakesRepository } = await built.load('src/repositories/cakes.ts');
  const cakes = [{ id: '1', name: 'Opera' }];
  const app = await openTestApp((await built.load()).createApp, {
    apis: { shop: { getCakes: async () => ({ cakes }) } },
    repositories: { cakes: CustomCakesRepository },
  });
  expect(app.repositories.cakes).toBeInstanceOf(CustomCakesRepository);
  expect((await app.repositories.cakes.list().get()).data).toEqual({ cakes });
  await app.close();
});

test('a class that was moved, renamed and edited only gains what it lacks', async () => {
  const before = [
    '\uFEFFimport {CakesRepository as Base} from "@/generated"',
    'export default class Mine extends Base {',
    '\toverride list = () => super.list( )',
    '\toverride "delete"() { return super.delete() } // Mine.',
  ].join('\r\n');
  const after = '\r\n}\r\nconst   x=1';
  const root = scratchFolder({ ...project, 'app/data.ts': before + after });
  const { edits } = await scaffoldIn(root, undefined, 'cakes');
  expect(edits).toMatchObject([{ path: 'app/data.ts', added: ['everyCakeInTheShopWindow'] }]);

  const text = readFiles(root)['app/data.ts'];
  expect(text.startsWith(`${before}\r\n\r\n\toverride everyCakeInTheShopWindow(`)).toBe(true);
  expect(text.endsWith(`\t\treturn super.everyCakeInTheShopWindow(...args);\r\n\t}${after}`)).toBe(
    true,
  );
  expect(text).toContain("ReturnType<Base['everyCakeInTheShopWindow']>");
  expect((await scaffoldIn(root, undefined, 'cakes')).edits).toMatchObject([
    { added: [], after: text },
  ]);
});

test('a file without the class keeps its text and gains the class', async () => {
  const root = scratchFolder({
    ...shop,
    'data.ts': "import 'a'; // Needed.\n\nexport const a = 1;",
  });
  await scaffoldIn(root, 'repository', 'cakes', 'data.ts');
  expect(readFiles(root)['data.ts']).toMatchSnapshot();
});

test.each([
  ['scaffold/syntax', 'export class Mine extends {'],
  ['scaffold/in-the-way', 'export class CakesRepository {}'],
])('%s leaves the file alone', async (code, text) => {
  const root = scratchFolder({ ...shop, 'src/repositories/cakes.ts': text });
  expect((await scaffoldIn(root, 'repository', 'cakes')).codes).toEqual([code]);
});

test('a mistyped name is an error, and a wrong kind is wrong usage', () => {
  const root = scratchFolder(shop);
  const { status, stderr } = tenon(root, 'scaffold', 'repository', 'caks');
  expect([status, stderr]).toEqual([1, expect.stringContaining('Did you mean `cakes`?')]);
  expect(tenon(root, 'scaffold', 'table', 'cakes').status).toBe(2);
});
