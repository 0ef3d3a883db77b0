import { renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { DefinitionValidator } from '../../generators/graphql/documents/definition-validator.js';
import { KeptResults } from '../../generators/ir/kept-results.js';
import { Builder } from '../../generators/pipeline/builder.js';
import { projectAt } from '../../generators/pipeline/project.js';
import { readFiles, scratchFolder, writeFiles } from '../support/project.js';

const SCHEMA = `scalar Day
enum Size { S M }
input Filter { since: Day, size: Size }
interface Named { name: String! }
type Shop implements Named { id: ID!, name: String!, opened: Day, old: Int @deprecated }
type Cake implements Named { id: ID!, "What it is called." name: String!, size: Size, shop: Shop }
type Query { cakes(filter: Filter): [Cake!]!, named: Named }
extend type Query { """Has a } in it.""" unused(page: Page = { size: 1 }): Float }
input Page { size: Int }`;

const SHOP = 'fragment ShopParts on Shop { id name opened old }';
const UNUSED = 'query U($size: Int) { unused(page: { size: $size }) }';
const SCRIPT =
  'export const named = gql`query Named { named { name ... on Shop { ...ShopParts } } }`;';

function config(isLinked: boolean, options = {}) {
  const api = { graphql: 'api.graphql', documents: 'src/*', scalars: { Day: 'Date' }, ...options };
  const app = {
    models: { Cake: { from: 'api.Cake' } },
    repositories: { cakes: { list: 'api.Cakes', plain: 'api.Plain' } },
  };
  return {
    'codegen.ts': `export default ${JSON.stringify({ apis: { api }, ...(isLinked && app) })};`,
  };
}

const project = (isLinked: boolean) => ({
  ...config(isLinked),
  'api.graphql': SCHEMA,
  'sql/cake.sql': 'CREATE TABLE cake (id TEXT NOT NULL PRIMARY KEY, name TEXT NOT NULL);',
  'src/shop.graphql': SHOP,
  'src/named.ts': SCRIPT,
  'src/cakes.graphql': `fragment CakeParts on Cake { id name size shop { ...ShopParts } }
    query Cakes($filter: Filter) { cakes(filter: $filter) { ...CakeParts } }
    query Plain { cakes { id name } }`,
});

/** Each is made on top of those before it, and says whether the project is then valid. */
function editsOf(root: string, isLinked: boolean): [string, () => unknown, boolean?][] {
  const write = (files) => () => writeFiles(root, files);
  const shop = (text: string) => write({ 'src/shop.graphql': text });
  const cache = join(root, 'node_modules/.cache/tenon');
  const damage = ([name, text]) => writeFiles(cache, { [name]: text.replaceAll('Shop', 'Shoe') });
  return [
    ['nothing', () => undefined],
    // A fingerprint takes the order of its fields from the first definition that selects them.
    ['an earlier operation', write({ 'src/a.graphql': 'query A { cakes { name id } }' })],
    ['a part of the schema that was unused', write({ 'src/u.graphql': UNUSED })],
    ['a slip in a name', write({ 'src/u.graphql': UNUSED.replace('size', 'sise') }), false],
    ['introspection', write({ 'src/u.graphql': 'query U { __schema { types { name kind } } }' })],
    ['a fragment that another uses', shop(SHOP.replace('opened', ''))],
    ['a warning that moves', shop(`\n\n${SHOP}`)],
    [
      'a script that moves',
      write({ 'src/named.ts': `\n${SCRIPT.replace('name ', 'nam ')}` }),
      false,
    ],
    ['a script with an escape', write({ 'src/named.ts': SCRIPT.replace('name ', '\\x6eame ') })],
    ['a fragment that clashes with its user', shop(SHOP.replace('name', 'name: id')), false],
    ['a fragment that needs a variable', shop(SHOP.replace('id', 'id @skip(if: $x)')), false],
    ['a deleted fragment', () => rmSync(join(root, 'src/shop.graphql')), false],
    ['a client directive', shop(SHOP.replace('opened', 'opened @client'))],
    ['a rename', () => renameSync(join(root, 'src/shop.graphql'), join(root, 'src/b.graphql'))],
    ['a deletion', () => rmSync(join(root, 'src/a.graphql'))],
    ['a field that the schema loses', write({ 'api.graphql': SCHEMA.replace('old', 'o') }), false],
    ['the schema', write({ 'api.graphql': SCHEMA.replace('S M', 'L').replace('called', 'named') })],
    ['the scalars', write(config(isLinked, { scalars: { Day: 'string' } }))],
    ['`persistedQueries`', write(config(isLinked, { persistedQueries: true }))],
    ['a persisted fragment', write({ 'src/b.graphql': SHOP })],
    ['`futureProof`', write(config(isLinked, { futureProof: true }))],
    ['a damaged cache', () => Object.entries(readFiles(cache)).forEach(damage)],
  ];
}

test.each([
  ['a new process', 'alone'],
  ['a new process', 'linked'],
  ['a watch', 'linked'],
])(
  'after each kind of edit, %s gives what a cold run does for an API that is %s',
  async (who, use) => {
    const root = scratchFolder(project(use === 'linked'));
    const watch = new Builder(projectAt(root), 'write');
    for (const [edit, apply, isValid = true] of editsOf(root, use === 'linked')) {
      apply();
      const warm = await (
        who === 'a watch' ? watch : new Builder(projectAt(root), 'write')
      ).build();
      const cold = await new Builder(projectAt(root), 'compile').build();
      expect(warm.diagnostics, edit).toEqual(cold.diagnostics);
      expect(warm.files, edit).toEqual(cold.files);
      expect(cold.files.length > 0, edit).toBe(isValid);
    }
  },
);

test('a new process checks only the definitions that an edit reaches', async () => {
  const validate = vi.spyOn(DefinitionValidator.prototype, 'validate');
  onTestFinished(() => validate.mockRestore());
  const root = scratchFolder(project(false));
  async function checkedAfter(files) {
    writeFiles(root, files);
    validate.mockClear();
    await new Builder(projectAt(root), 'write').build();
    return validate.mock.calls.map(([{ name }]) => name);
  }
  expect(await checkedAfter({})).toHaveLength(5);
  expect(await checkedAfter({ 'src/a.graphql': 'query A { __typename }' })).toEqual(['A']);
  expect(await checkedAfter({ 'src/shop.graphql': SHOP.replace('old', '') })).toEqual([
    'ShopParts',
    'CakeParts',
    'Cakes',
    'Named',
  ]);
});

test('rounds that are never saved keep only the last saved results and their own', () => {
  const kept = new KeptResults({ read: () => undefined, write: () => undefined }, 'entry', 'scope');
  kept.keep('saved', 0);
  kept.save();
  for (const key of ['first', 'second']) {
    kept.startRound();
    kept.keep(key, 1);
  }
  kept.startRound();
  expect(['saved', 'first', 'second'].map((key) => kept.find(key))).toEqual([0, undefined, 1]);
});
