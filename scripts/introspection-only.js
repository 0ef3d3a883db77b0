const NEEDED = /^(\.\/introspector\/|node:|kysely$|micromatch$)/;

/**
 * kysely-codegen's entry point also exports its command and its generator, which Tenon never calls,
 * and which bring TypeScript with them. Its own ways to connect are not used either, so the database
 * drivers that they would load are left out too.
 * @type {import('esbuild').Plugin}
 */
export const introspectionOnly = {
  name: 'introspection-only',
  setup(build) {
    build.onResolve({ filter: /^(\.\/|[^.])/ }, ({ importer, path }) => {
      const [, file] = /[\\/]kysely-codegen[\\/]dist[\\/](.+)/.exec(importer) ?? [];
      const isKept = !file || NEEDED.test(path) || (file !== 'index.js' && path.startsWith('.'));
      return isKept ? undefined : { path, namespace: 'unused' };
    });
    build.onLoad({ filter: /^/, namespace: 'unused' }, () => ({ contents: '' }));
  },
};
