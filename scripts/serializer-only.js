/**
 * kysely-codegen's serializer imports its transformer, which Tenon never calls, and through that
 * TypeScript and `pg`. Leaving it out saves megabytes, and keeps Tenon apart from whichever of
 * those a project has.
 * @type {import('esbuild').Plugin}
 */
export const serializerOnly = {
  name: 'serializer-only',
  setup(build) {
    build.onResolve({ filter: /transformer\/transformer$/ }, ({ importer, path }) =>
      importer.includes('kysely-codegen') ? { path, namespace: 'unused' } : undefined,
    );
    build.onLoad({ filter: /^/, namespace: 'unused' }, () => ({ contents: '' }));
  },
};
