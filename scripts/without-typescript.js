/**
 * kysely-codegen imports TypeScript to parse type overrides, which Tenon never gives it. Leaving
 * it out saves megabytes, and keeps Tenon apart from whichever TypeScript a project has.
 * @type {import('esbuild').Plugin}
 */
export const withoutTypescript = {
  name: 'without-typescript',
  setup(build) {
    build.onResolve({ filter: /^typescript$/ }, ({ importer }) =>
      importer.includes('kysely-codegen') ? { path: 'typescript', namespace: 'unused' } : undefined,
    );
    build.onLoad({ filter: /^/, namespace: 'unused' }, () => ({ contents: '' }));
  },
};
