import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import { builtinModules } from 'node:module';
import tseslint from 'typescript-eslint';

const frontEnds = ['sql', 'graphql', 'openapi'];
const backEnds = ['emit', 'plugins'];
/** What starts a build. Only these may use `draft`, which guesses, so `generate` never does. */
const entryPoints = ['cli', 'lsp', 'vite', 'testing'];
const aboveStages = ['pipeline', 'graphql-codegen', 'draft', ...entryPoints];

/** Each folder of runtime/, with the others that it may import. */
const belowApp = ['values', 'transport', 'graphql', 'openapi', 'database'];
const runtimeLayers = {
  values: [],
  transport: ['values'],
  graphql: ['values', 'transport'],
  openapi: ['values', 'transport'],
  database: ['values'],
  app: belowApp,
  conformance: [...belowApp, 'app'],
  drivers: [...belowApp, 'app'],
  mocks: ['values', 'openapi'],
  bindings: [...belowApp, 'app', 'mocks'],
};

/** The folders of runtime/app. Each may import only those before it. */
const appLayers = ['storage', 'rows', 'cache', 'reads', 'writes', 'outbox', 'account', 'features'];
/** The files directly in runtime/app that any layer may import. The others sit above the layers. */
const appBase = ['spec', 'events', 'repository-error', 'convert'];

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
  const message = `generators/${name} may not import ${siblings.join(', ')}.`;
  return atEachDepth(`generators/${name}`, (files, up) => {
    const regex = `^(${up}|(\\.\\./)+generators/)(${siblings.join('|')})/`;
    return forbid(files, { regex, message }, ...more);
  });
}

/** One rule for each depth under `folder`. `up` matches the path from there to its parent. */
function atEachDepth(folder, rule) {
  return [1, 2, 3, 4].map((depth) => rule([folder + '/*'.repeat(depth)], `(\\.\\./){${depth}}`));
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

/** Forbids the folders of runtime/ that are not below `name`. */
function upwardFrom(name) {
  const allowed = [name, ...runtimeLayers[name]];
  const others = Object.keys(runtimeLayers).filter((other) => !allowed.includes(other));
  return {
    regex: `^(\\.\\./)+(${others.join('|')})/`,
    message: `runtime/${name} may import only ${allowed.join(', ')}.`,
  };
}

function runtimeLayer(name, files = [`runtime/${name}/**`], ...more) {
  return forbid(files, noGenerators, noNode, upwardFrom(name), ...more);
}

const notAppBase = `(?!(${appBase.join('|')})\\.js$)`;

function appLayer(name, index) {
  const allowed = appLayers.slice(0, index + 1);
  const message = `runtime/app/${name} may import only ${[...allowed, ...appBase].join(', ')} of runtime/app.`;
  return atEachDepth(`runtime/app/${name}`, (files, up) =>
    runtimeLayer('app', files, {
      regex: `^${up}(?!(\\.\\.|${allowed.join('|')})/)${notAppBase}`,
      message,
    }),
  );
}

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
    stage(name, [
      ...frontEnds.filter((other) => other !== name),
      'link',
      ...backEnds,
      ...aboveStages,
    ]),
  ),
  stage('link', [...frontEnds, ...backEnds, ...aboveStages], noParsers),
  stage('emit', [...frontEnds, 'link', 'plugins', ...aboveStages], noParsers),
  stage('plugins', [...frontEnds, 'link', ...aboveStages], noParsers),
  forbid(['generators/plugins/{zod,msw,tanstack-query}/*'], {
    regex: '^\\.\\./(?!(api/index|shapes)\\.js$)',
    message: "Tenon's own plugins use only the public plugin API.",
  }),
  stage('ir', [...frontEnds, 'link', ...backEnds, 'config', ...aboveStages], noParsers),
  ...['config', 'diagnostics'].map((name) =>
    stage(name, [...frontEnds, 'link', ...backEnds, ...aboveStages]),
  ),
  stage('graphql-codegen', [...frontEnds, 'link', ...backEnds, 'draft', ...entryPoints]),
  stage('pipeline', ['draft', ...entryPoints]),
  stage('draft', ['graphql-codegen', ...entryPoints]),
  // For a file that several of these match, the last one replaces the others.
  forbid(['runtime/**'], noGenerators, noNode),
  ...Object.keys(runtimeLayers).map((name) => runtimeLayer(name)),
  forbid(['runtime/drivers/node/**'], noGenerators, upwardFrom('drivers')),
  ...appLayers.flatMap(appLayer),
  runtimeLayer(
    'app',
    appBase.map((name) => `runtime/app/${name}.ts`),
    {
      regex: `^\\./${notAppBase}`,
      message: 'Every layer of runtime/app imports this file, so it may import none of them.',
    },
  ),
);
