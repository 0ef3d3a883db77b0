import { describe, expect, test } from 'vitest';
import { compileErrors } from '../support/compile.js';
import { buildForge } from './forge/project.js';

const REST = { protocol: 'openapi' };

/** One repository's generated file, with its line breaks and indentation gone. */
async function generated(variant, repository, change) {
  const { files, report } = await buildForge(variant, change);
  return { report, text: files[`generated/repositories/${repository}.ts`]?.replace(/\s+/g, ' ') };
}

describe.each(['graphql', 'openapi'])('over %s', (protocol) => {
  test('the output compiles', async () => {
    const { root, report } = await buildForge({ protocol, release: 3 });
    expect([report, compileErrors([`${root}/generated`])]).toEqual(['', '']);
  });

  test('`true` works out the model, the values, and whether a write creates', async () => {
    const { text, report } = await generated(
      { protocol },
      'issues',
      ({ repositories: { issues } }, files) => {
        files['operations.graphql'] = files['operations.graphql'].replaceAll('$index', '$number');
        issues.create.optimistic = issues.edit.optimistic = issues.remove.deletes = true;
        delete issues.removeNow;
      },
    );
    expect(report).toBe('');
    expect(text).toMatch(
      /addIssue.*creates: true, returned: true, temporaryKey: 'number', temporary: \{ number/,
    );
    expect(
      text.match(
        /(address|key): \(args: \w+\) => \(\{ repo: args\S+repo, number: args\S+(number|index)/g,
      ),
    ).toHaveLength(2);
  });
});

test('`true` fails with the cause when no argument is sure to name the row', async () => {
  const { report } = await generated(
    { protocol: 'graphql' },
    'issues',
    ({ repositories: { issues } }) => (issues.remove.deletes = true),
  );
  expect(report).toMatch(/link\/no-key.*which argument of `RemoveIssue` names the `Issue`/);
});

test("a create takes no part of its key or address from its parent's parameters", async () => {
  const { text } = await generated(REST, 'comments', () => undefined);
  expect(text).toContain('({ issue_id: args.path.id, text: args.body.text })');
  expect(text).toContain("temporaryKey: 'number'");
});

test('a key that could be either of two columns is taken as it always was, with a warning', async () => {
  const { text, report } = await generated(
    REST,
    'labels',
    ({ repositories: { labels } }) => (labels.rename.optimistic.key = 'label'),
  );
  expect(report).toMatch(
    /warning\[link\/ambiguous-key.*`label` is taken for `id`, but could be `name`/,
  );
  expect(text).not.toContain('address:');
});

test("a column that holds a response's objects does not take a request's ids", async () => {
  const withColumn = (fields) => (config, files) => {
    files['sql/migrations/3_json.sql'] =
      'ALTER TABLE issue ADD COLUMN labels TEXT AS Json<unknown>;';
    delete config.models.IssueLabel;
    config.repositories.issues.create.optimistic = { model: 'Issue', fields };
  };
  const [implied, named] = [
    await generated(REST, 'issues', withColumn({})),
    await generated(REST, 'issues', withColumn({ labels: 'body.labels' })),
  ];
  expect([implied.report, named.report]).toEqual([
    '',
    expect.stringContaining('link/request-shape'),
  ]);
  for (const { text } of [implied, named]) expect(text).not.toContain('args.body.labels');
});

test.each([
  ['editIssue.problems', /link\/unknown-field.*has no `editIssue.problems`/],
  ['!editIssue.userErrors', /link\/type-mismatch.*never false/],
])('`refusedWhen: %s` is an error', async (path, expected) => {
  const { report } = await generated(
    { protocol: 'graphql' },
    'issues',
    ({ repositories: { issues } }) => (issues.edit.refusedWhen = path),
  );
  expect(report).toMatch(expected);
});
