import fc from 'fast-check';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { parseFile } from '../../generators/openapi/document/parse-file.js';
import { decodeText } from '../../generators/pipeline/files/decode-text.js';
import { readDefinition } from '../../generators/sql/text/definition.js';
import { plainStatements } from '../../generators/sql/text/plain-statements.js';
import { splitScript } from '../../generators/sql/text/split-script.js';
import { tokenize } from '../../generators/sql/text/tokenize.js';
import { parseType } from '../../generators/sql/types/type-syntax.js';
import { serverSentEvents } from '../../runtime/transport/server-sent-events.js';
import { buildFolder, scratchFolder, writeFiles } from '../support/project.js';

const runs = (numRuns) => ({ seed: 21, numRuns });
const MARKS = [...'()[]{}<>\'"`;:,.*?$@&|#-\\\n\té😀', '--', '/*', '*/', '$$', '::', '...', '${'];

/** The text with a few stretches cut out, repeated, or replaced by a mark. */
function damaged(text) {
  const edit = fc.tuple(fc.nat(text.length), fc.nat(12), fc.option(fc.constantFrom('', ...MARKS)));
  return fc
    .array(fc.noBias(edit), { minLength: 1, maxLength: 4 })
    .map((edits) =>
      edits.reduce(
        (now, [at, length, mark]) =>
          now.slice(0, at) +
          (mark ?? now.slice(at, at + length).repeat(2)) +
          now.slice(at + length),
        text,
      ),
    );
}

function expectPlacedIn(text, diagnostics) {
  const lines = text.split('\n');
  for (const { at } of diagnostics) {
    expect(at.column).toBeGreaterThan(0);
    expect(at.column).toBeLessThanOrEqual(lines[at.line - 1].length + 1);
  }
}

const SQL = `import kotlin.Boolean;
CREATE TABLE note (id INTEGER PRIMARY KEY, done INTEGER AS Boolean NOT NULL DEFAULT 0,
  "tags" TEXT AS Json<{ a: string[]; b?: 'x' | 1 }>, kind TEXT CHECK (kind IN ('it''s', 'b')));
CREATE TRIGGER t AFTER INSERT ON note BEGIN UPDATE note SET done = CASE WHEN 1 THEN 0 END; END;
/* All of them. */
-- name: page :many
-- @order sort: id, kind
-- @param least: number
SELECT *, count(*) OVER () AS total FROM note WHERE id > :least AND id IN :ids ORDER BY :sort;
both {
  INSERT INTO note VALUES ?;
  DELETE FROM note WHERE kind = sqlc.arg(kind) RETURNING id;
}
`;

test.each(['sqlite', 'postgres'])(
  '%s tokens cover a damaged script, and its statements do not overlap',
  (dialect) => {
    const property = fc.property(damaged(SQL), (text) => {
      const tokens = tokenize(text, dialect).map((token) => token.text);
      expect(tokens.join('').replace(/\s/g, '')).toBe(text.replace(/\s/g, ''));
      const { unlabelled, queries, diagnostics } = splitScript({ path: 'a.sql', text }, dialect);
      const statements = [...unlabelled, ...queries.flatMap((query) => query.statements)];
      const bounds = statements
        .sort((a, b) => a.start - b.start)
        .flatMap(({ start, end }) => [start, end]);
      expect(bounds).toEqual(bounds.toSorted((a, b) => a - b));
      for (const statement of statements) readDefinition(statement.tokens);
      expect(plainStatements({ path: 'a.sql', text }, dialect)).toHaveLength(statements.length);
      expectPlacedIn(text, diagnostics);
    });
    fc.assert(property, runs(500));
  },
);

test('a damaged type is read or refused, whatever its spacing', () => {
  const type = "Json<{ a: string[]; b?: 'x' | -1.5 | null, c: Map<string, (A | B)[]> }>";
  const property = fc.property(damaged(type), (text) => {
    expect(parseType(` ${text}\n`) === undefined).toBe(parseType(text) === undefined);
  });
  fc.assert(property, runs(1000));
});

test.each(['wire/shop.yaml', 'swagger/notes.json'])(
  '%s, damaged, gives a tree or a placed error',
  (path) => {
    const whole = readFileSync(new URL(`../cases/openapi/${path}`, import.meta.url), 'utf8');
    const property = fc.property(damaged(whole), (text) => {
      const { root, diagnostics } = parseFile({ path, text });
      expect(root === undefined).toBe(diagnostics.some(({ severity }) => severity === 'error'));
      expectPlacedIn(text, diagnostics);
    });
    fc.assert(property, runs(200));
  },
);

test('any bytes are decoded to clean text, or refused with a cause', () => {
  const start = fc.constantFrom([], [0xff, 0xfe], [0xfe, 0xff], [0xef, 0xbb, 0xbf]);
  const property = fc.property(start, fc.uint8Array(), (mark, bytes) => {
    const decoded = decodeText(Uint8Array.from([...mark, ...bytes]));
    expect(decoded.text ?? decoded.problem).toMatch(/^[^\r\0]*$/);
  });
  fc.assert(property, runs(500));
});

test('a damaged event stream gives the same events wherever it is cut', async () => {
  const read = async (chunks) => {
    const events = [];
    for await (const event of serverSentEvents(chunks)) events.push(event);
    return events;
  };
  const stream = ': hi\r\nevent: a\r\nid: 1\r\ndata: é\r\ndata\r\n\r\ndata:{"a":1}\n\ndata: 2\r\r';
  const property = fc.asyncProperty(damaged(stream), fc.nat(80), async (text, cut) => {
    const bytes = Buffer.from(text);
    expect(await read([bytes.subarray(0, cut), bytes.subarray(cut)])).toEqual(await read([bytes]));
  });
  await fc.assert(property, runs(300));
});

test.each([
  ['sql/note.sql', SQL],
  [
    'queries/a.vue',
    '<template>{{ a }}</template>\n<script lang="ts">\nconst f = gql`fragment F on Query { a }`;\nconst q = gql`query Q($n: Int = 1) { ...F b(n: $n) } ${f}`;\n</script>',
  ],
])(
  'a project with %s damaged is generated or has errors, and never throws',
  async (path, whole) => {
    const root = scratchFolder({ 'api.graphql': 'type Query { a: Int, b(n: Int): [String] }' });
    const config = path.startsWith('sql')
      ? {}
      : { apis: { api: { graphql: 'api.graphql', documents: path } } };
    const property = fc.asyncProperty(damaged(whole), async (text) => {
      writeFiles(root, { [path]: text });
      const { files, diagnostics } = await buildFolder(root, 'compile', config);
      expect(Object.keys(files).length === 0).toBe(
        diagnostics.some(({ severity }) => severity === 'error'),
      );
    });
    await fc.assert(property, { ...runs(100), endOnFailure: true });
  },
);
