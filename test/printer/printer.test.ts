import fc from 'fast-check';
import { expect, test } from 'vitest';
import * as print from '../../generators/emit/printer/index.js';
import { printFile } from '../../generators/emit/printer/print-file.js';

const { code } = print;
const options = { output: 'generated', root: '/app', importExtension: '.js' } as const;
const printed = (body, sources = []) => printFile({ path: 'a/file.ts', sources, body }, options);

const awkward = [
  '"',
  "'",
  '`',
  '${',
  '}',
  '*/',
  '\\',
  '\n',
  '\r',
  '\u2028',
  '\uD800',
  '__proto__',
  ' ',
];
const text = fc.string({
  unit: fc.oneof(fc.constantFrom(...awkward), fc.string({ unit: 'binary' })),
});

test('any text stays text in literals, templates, keys, comments and the header', () => {
  fc.assert(
    fc.property(text, (given) => {
      const entry = print.object([print.property(given, print.literal(given))]);
      const values = print.array([print.exactTemplate(given), entry]);
      const source = printed(code`${print.docComment(given)}return ${values};`, [given]);
      const [template, object] = new Function(source)();
      expect(template).toBe(given);
      expect(Object.entries(object)).toEqual([[given, given]]);
    }),
    { seed: 1, numRuns: 500 },
  );
});

test('imports are gathered, sorted, and give way to declared names', () => {
  const body = print.lines([
    code`type ${print.declared('Promise')} = ${print.globalName('Promise')}<${print.runtimeType('Adapter')}>;`,
    code`const ${print.declared('money')} = ${print.userValue({ module: './src/money.ts', name: 'money' })};`,
    code`export default ${print.importedValue({ generated: 'b.ts' }, 'b')};`,
  ]);
  expect(printed(body, ['sql/a.sql'])).toMatchInlineSnapshot();
});

test('a list breaks only when it does not fit', () => {
  const list = (count) => print.data(Array.from({ length: count }, () => 'twelve chars'));
  expect(printed(list(5)).split('\n')).toHaveLength(4);
  expect(printed(list(7)).split('\n')).toHaveLength(12);
});
