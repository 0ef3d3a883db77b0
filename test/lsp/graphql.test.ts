import { afterAll, beforeAll, expect, test } from 'vitest';
import { scratchFolder } from '../support/project.js';
import { Editor } from './editor.js';

const SCHEMA = `type Query {
  book(id: ID!, format: Format): Book
  author: Author
}
type Book {
  id: ID!
  "What the cover says."
  title: String!
  author: Author
}
type Author { id: ID!, name: String }
enum Format { PAPER EBOOK }
`;
const FILE = 'src/books.graphql';

let editor: Editor;
beforeAll(async () => {
  const root = scratchFolder({
    'codegen.ts': `export default { apis: { shop: { graphql: 'shop.graphql', documents: 'src/**/*.{graphql,ts,vue,svelte,astro}' } } };`,
    'shop.graphql': SCHEMA,
    'src/parts.ts':
      'gql`fragment Cover on Book { title }`;\ngql`fragment Person on Author { id }`;',
    'src/main.ts': 'await shop.getBook({ id });',
  });
  editor = await new Editor(root).start();
});
afterAll(async () => {
  await editor.stop();
  expect(editor.logs).toEqual([]);
});

const offered = async (text: string, path = FILE) =>
  (await editor.completions(path, text))
    .map(({ label }) => label)
    .filter((label) => !label.startsWith('__'));

test.each([
  ['query A { book(id: 1) { ‸', ['id', 'title', 'author']],
  ['query A {\n  book(id: 1) {\n    id\n    ti‸\n  }\n}', ['id', 'title', 'author']],
  ['query A {\n  book(id: 1) {\n‸\n  }\n}', ['id', 'title', 'author']],
  ['query A { book(id: 1) {‸} }', ['id', 'title', 'author']],
  ['query A { book(id: 1) { author { id } ‸ } }', ['id', 'title', 'author']],
  ['query A { book(id: 1) { author ‸', ['id', 'title', 'author']],
  ['query A { book(‸', ['id', 'format']],
  ['query A { book(id: 1, f‸) { id } }', ['id', 'format']],
  ['query A { book(format: ‸', ['PAPER', 'EBOOK']],
  ['query A($key: ID!) { book(id: $‸', ['$key']],
  ['query A { book(id: 1) { ...‸ } }', ['Cover']],
  ['query A { author { ...P‸', ['Person']],
  ['fragment B on Author { ‸', ['id', 'name']],
  ['query A { # ‸', []],
])('completes %j', async (text, labels) => {
  expect(await offered(text)).toEqual(labels);
});

test.each([
  ['src/a.ts', 'const é = "😀", q = gql`query A { author { nmae‸ } } ${parts}`;'],
  [
    'src/b.vue',
    '<template>😀</template>\r\n<script setup lang="ts">\r\ngraphql(`query B { author { nmae‸ } }`)\r\n</script>',
  ],
  ['src/c.svelte', '<script>const q = `#graphql\n  query C { author { nmae‸ } }`</script>'],
  ['src/d.astro', '---\nconst q = /* GraphQL */ `query D { author { nmae‸ } }`;\n---\n<p/>'],
])('checks, completes and fixes a template in %s', async (path, text) => {
  expect(await offered(text, path)).toEqual(['id', 'name']);
  expect(await editor.problems(path)).toEqual(['graphql/unknown-field nmae']);
  expect(await editor.fixed(path, text)).toEqual([text.replace('nmae‸', 'name')]);
  editor.close(path);
});

test('completes in a script that does not parse, and only inside its template', async () => {
  expect(await offered('if (x {\nconst q = gql`query A { author { ‸', 'src/a.ts')).toEqual([
    'id',
    'name',
  ]);
  expect(await offered('gql`query A { author { id } }`; const o = { ‸ };', 'src/a.ts')).toEqual([]);
  editor.close('src/a.ts');
});

test.each([
  ['query A($id: ID!) { author { id } }', ['query A { author { id } }']],
  [
    'query A($x: ID, $id: ID!) { book(id: $id) { id } }',
    ['query A($id: ID!) { book(id: $id) { id } }'],
  ],
  ['query A { book(id: $id) { id } }', ['query A($id: ID!) { book(id: $id) { id } }']],
  [
    'query A { book(id: 1, fromat: PAPER) { id } }',
    ['query A { book(id: 1, format: PAPER) { id } }'],
  ],
  [
    'query A { book(id: 1, format: PAPRE) { id } }',
    ['query A { book(id: 1, format: PAPER) { id } }'],
  ],
  ['query A { book(id: 1) { ...Covre } }', ['query A { book(id: 1) { ...Cover } }']],
  ['query A { author }', ['query A { author { __typename } }']],
  ['{ author { id } }', ['query Author { author { id } }']],
])('fixes %j', async (text, fixed) => {
  expect(await editor.fixed(FILE, text)).toEqual(fixed);
});

test('hover describes a field and a fragment', async () => {
  expect(await editor.hover(FILE, 'query A { book(id: 1) { ‸title } }')).toMatch(
    /Book\.title: String![^]*What the cover says/,
  );
  expect(await editor.hover(FILE, 'query A { book(id: 1) { ...Co‸ver } }')).toContain(
    'fragment Cover on Book { title }',
  );
});

test.each([
  ['query A { book(id: 1) { ...Co‸ver', 'src/parts.ts:1 Cover'],
  ['query A { book(id: 1) { name: ti‸tle } }', 'shop.graphql:8 title'],
  ['query A { book(id: 1) { ti‸tle', 'shop.graphql:8 title'],
  ['query A { book(for‸mat: PAPER) { id } }', 'shop.graphql:2 format'],
  ['fragment B on Aut‸hor { id }', 'shop.graphql:11 Author'],
])('finds the definition in %j', async (text, place) => {
  expect(await editor.find('definition', FILE, text)).toEqual([place]);
});

test('finds the references to a fragment, a field and an operation', async () => {
  const text = 'query GetBook { book(id: 1) { id ...Cover\nauthor { id } } }';
  const from = (word: string, all = false) =>
    editor.find('references', FILE, text.replace(word, `‸${word}`), all);
  expect(await from('Cover', true)).toEqual(['src/parts.ts:1 Cover', 'src/books.graphql:1 Cover']);
  expect(await from('id }')).toEqual(['src/books.graphql:2 id', 'src/parts.ts:2 id']);
  expect(await from('GetBook')).toEqual(['src/main.ts:1 getBook']);
  expect(await editor.find('definition', 'src/main.ts', 'shop.get‸Book()')).toEqual([
    'src/books.graphql:1 GetBook',
  ]);
});

test('outlines documents, finished or not, and schemas', async () => {
  const outline = async (path: string, text?: string) =>
    (await editor.request('textDocument/documentSymbol', editor.show(path, text))).map(
      ({ name, children }) => [name, ...children.map((child) => child.name)].join(' '),
    );
  expect(
    await outline(FILE, 'query A { book(\nquery B { type query }\nfragment C on Book { id }'),
  ).toEqual(['A', 'B', 'C']);
  expect(await outline('shop.graphql')).toEqual([
    'Query book author',
    'Book id title author',
    'Author id name',
    'Format PAPER EBOOK',
  ]);
});

test('an unsaved schema is what documents are checked against, and a broken one still completes', async () => {
  editor.show('shop.graphql', SCHEMA.replace('name: String', 'born: Int'));
  expect(await offered('query A { author { ‸name } }')).toEqual(['id', 'born']);
  expect(await editor.problems(FILE)).toEqual(['graphql/unknown-field name']);
  editor.show('shop.graphql', 'type Query {');
  expect(await offered('query A { author { ‸')).toEqual(['id', 'born']);
});
