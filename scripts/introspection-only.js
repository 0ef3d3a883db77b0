/**
 * kysely-codegen's entry point also exports its command and its generator, which Tenon never calls,
 * and which bring TypeScript with them. Its own ways to connect are not used either, so the database
 * drivers that they would load are left out too.
 * @type {import('esbuild').Plugin}
 */
export const introspectionOnly = {
  name: 'introspection-only',
  setup(build) {
    build.onResolve({ filter: /^(\.\/(cli|generator)\/|[^.])/ }, ({ importer, path }) =>
      /node_modules[\\/]kysely-codegen[\\/]dist/.test(importer) &&
      !['kysely', 'micromatch'].includes(path)
        ? { path, namespace: 'unused' }
        : undefined,
    );
    build.onLoad({ filter: /^/, namespace: 'unused' }, () => ({ contents: '' }));
  },
};
