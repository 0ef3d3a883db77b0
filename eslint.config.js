import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import { builtinModules } from 'node:module';
import tseslint from 'typescript-eslint';

const frontEnds = ['sql', 'graphql', 'openapi'];
const drivers = ['cli', 'pipeline', 'vite', 'testing'];

/** Forbids static and dynamic imports whose specifier matches one of the patterns. */
function forbid(files, ...patterns) {
  const selectors = patterns.map(({ regex, message }) => ({
    selector: `ImportExpression[source.value=/${regex.replaceAll('/', '\\x2F')}/]`,
    message,
  }));
  return {
    files,
    rules: {
      'no-restricted-imports': ['error', { patterns }],
      'no-restricted-syntax': ['error', ...selectors],
    },
  };
}

/** Data flows one way: a stage imports nothing from the named sibling stages. */
function stage(name, siblings, ...more) {
  const message = `generators/${name} may not import ${siblings.join(', ')}; stages meet in the IR.`;
  const regex = `^(\\.\\./)+(generators/)?(${siblings.join('|')})/`;
  return forbid([`generators/${name}/**`], { regex, message }, ...more);
}

const noGenerators = {
  regex: '(^|/)generators/|^tenon-codegen$',
  message: 'runtime/ imports nothing from generators/.',
};
const noNode = {
  regex: `^node:|^(${builtinModules.join('|')})$`,
  message: "Only Node's drivers may import Node built-ins.",
};
const noParsers = {
  regex: '^(graphql|sql-parser-cst|libpg-query|@sqlite.org/.*)$',
  message: 'This stage sees only IR.',
};

export default defineConfig(
  globalIgnores([
    '**/dist',
    '**/.scratch',
    'test/cases/**/expected',
    'examples/server/generated/resolver-types.ts',
  ]),
  js.configs.recommended,
  tseslint.configs.strict,
  {
    languageOptions: { globals: { ...globals.node, ...globals.browser } },
    rules: { eqeqeq: ['error', 'always', { null: 'ignore' }] },
  },
  {
    files: ['{generators,runtime,examples,bench}/**/*.{ts,tsx}'],
    ignores: ['**/generated/**', '**/*.test.ts'],
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
    },
  },
  ...frontEnds.map((name) =>
    stage(name, [...frontEnds.filter((other) => other !== name), 'link', 'emit', ...drivers]),
  ),
  stage('link', [...frontEnds, 'emit', ...drivers], noParsers),
  stage('emit', [...frontEnds, 'link', ...drivers], noParsers),
  stage('ir', [...frontEnds, 'link', 'emit', 'config', ...drivers], noParsers),
  forbid(['runtime/**'], noGenerators, noNode),
  forbid(['runtime/drivers/node/**'], noGenerators),
);
