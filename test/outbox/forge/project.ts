import { readFileSync } from 'node:fs';
import { generateProject } from '../../support/project.js';

const read = (name: string) => readFileSync(new URL(name, import.meta.url), 'utf8');

// The dumps in test/released have run this migration, so changes go into a later one.
const TABLES = `
CREATE TABLE issue (
  id INTEGER NOT NULL PRIMARY KEY,
  repo TEXT NOT NULL,
  number INTEGER NOT NULL,
  title TEXT NOT NULL,
  mark TEXT NOT NULL,
  version INTEGER NOT NULL DEFAULT 0,
  is_deleted BOOLEAN NOT NULL DEFAULT FALSE,
  draft TEXT NOT NULL DEFAULT '',
  UNIQUE (repo, number)
);
CREATE TABLE label (id INTEGER NOT NULL PRIMARY KEY, name TEXT NOT NULL UNIQUE, colour TEXT);
CREATE TABLE issue_label (
  issue_id INTEGER NOT NULL REFERENCES issue (id) ON DELETE CASCADE,
  label_id INTEGER NOT NULL,
  PRIMARY KEY (issue_id, label_id)
);
CREATE TABLE comment (
  id INTEGER NOT NULL PRIMARY KEY,
  issue_id INTEGER NOT NULL REFERENCES issue (id) ON DELETE CASCADE,
  text TEXT NOT NULL
);
CREATE TABLE memo (issue_id INTEGER NOT NULL REFERENCES issue (id) ON DELETE CASCADE, text TEXT NOT NULL);
`;

const INDEXES = `
CREATE INDEX comment_issue ON comment (issue_id);
CREATE INDEX memo_issue ON memo (issue_id);
`;

const RENAMES = `
ALTER TABLE issue RENAME COLUMN title TO heading;
ALTER TABLE issue RENAME COLUMN draft TO sketch;
ALTER TABLE memo RENAME TO reminder;
`;

/**
 * One of three releases of an app for the forge. The second renames an entry and adds one, and the
 * third also has a migration that renames columns and a table.
 */
export interface Variant {
  readonly protocol: 'graphql' | 'openapi';
  readonly dialect?: 'sqlite' | 'postgres';
  readonly release?: 1 | 2 | 3;
}

function configOf({ protocol, dialect = 'sqlite', release = 1 }: Variant) {
  const isRest = protocol === 'openapi';
  const fields = release === 3 ? { heading: 'title' } : {};
  const edit = {
    remote: 'forge.editIssue',
    offline: true,
    optimistic: { model: 'Issue', key: 'index', fields },
  };
  const removes = { model: 'Issue', key: 'index' };
  return {
    sql: { dialect },
    apis: {
      forge: isRest
        ? { openapi: 'api.yaml' }
        : { graphql: 'schema.graphql', documents: 'operations.graphql' },
    },
    models: {
      Issue: { from: 'forge.Issue', fields },
      IssueLabel: {
        from: 'forge.LabelRef',
        fields: { issue_id: { parent: 'Issue' }, label_id: 'id' },
      },
      Comment: { from: 'forge.Comment' },
      Label: { from: 'forge.Label' },
    },
    repositories: {
      issues: {
        list: { remote: 'forge.issues', prunes: { model: 'Issue', where: { repo: 'repo' } } },
        shown: { remote: 'forge.issues', ...(!isRest && { live: 'forge.IssueChanged' }) },
        changes: {
          remote: 'forge.issues',
          sync: { argument: 'since', from: 'version', deleted: 'isDeleted' },
        },
        byNumber: 'forge.issue',
        create: {
          remote: 'forge.addIssue',
          joins: 'list',
          offline: true,
          optimistic: [
            { model: 'Issue', fields },
            { model: 'IssueLabel', fields: { label_id: 'labels' } },
          ],
        },
        [release === 1 ? 'edit' : 'change']: edit,
        editNow: 'forge.editIssue',
        remove: { remote: 'forge.removeIssue', offline: true, deletes: removes },
        removeNow: { remote: 'forge.removeIssue', deletes: removes },
      },
      comments: {
        list: { remote: 'forge.comments', prunes: 'Comment' },
        create: {
          remote: 'forge.addComment',
          offline: true,
          optimistic: { model: 'Comment', fields: isRest ? { issue_id: 'path.id' } : {} },
        },
      },
      labels: {
        list: { remote: 'forge.labels', prunes: 'Label' },
        create: { remote: 'forge.addLabel', offline: true, optimistic: true },
        rename: {
          remote: 'forge.editLabel',
          offline: true,
          optimistic: { model: 'Label', key: { name: 'label' } },
        },
        ...(release > 1 && {
          remove: {
            remote: 'forge.removeLabel',
            offline: true,
            deletes: { model: 'Label', key: { name: 'label' } },
          },
        }),
      },
    },
  };
}

/** Generates the variant, after `change` has edited its config or its files. */
export async function buildForge(variant: Variant, change?: (config, files) => unknown) {
  const config = configOf(variant);
  const files = {
    ...Object.fromEntries(
      ['api.yaml', 'schema.graphql', 'operations.graphql'].map((name) => [name, read(name)]),
    ),
    'sql/migrations/1_tables.sql': TABLES,
    'sql/migrations/2_indexes.sql': INDEXES,
    ...(variant.release === 3 && { 'sql/migrations/3_names.sql': RENAMES }),
  };
  change?.(config, files);
  return generateProject(files, config);
}

const built = new Map<string, Promise<{ createApp }>>();

export function forgeModule(variant: Variant) {
  const name = JSON.stringify([
    variant.protocol,
    variant.dialect ?? 'sqlite',
    variant.release ?? 1,
  ]);
  if (!built.has(name))
    built.set(
      name,
      buildForge(variant).then((project) => project.load()),
    );
  return built.get(name);
}

/** The flat arguments of the GraphQL operations, in the groups that the REST ones take. */
export function toRest({ repo, index, issueId: id, label, since, ...body }, hasBody = true) {
  const defined = (group) =>
    Object.fromEntries(Object.entries(group).filter(([, value]) => value !== undefined));
  const groups = {
    path: defined({ repo, index, id, label }),
    query: defined({ since, ...(!hasBody && body) }),
    body: hasBody ? body : {},
  };
  return Object.fromEntries(
    Object.entries(groups).filter(([, group]) => Object.keys(group).length > 0),
  );
}
