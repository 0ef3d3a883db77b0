/**
 * The graphql-codegen plugins import Relay's compiler, over half of their weight, for
 * `flattenGeneratedTypes` alone, which Tenon never sets.
 * @type {import('esbuild').Plugin}
 */
export const withoutRelay = {
  name: 'without-relay',
  setup(bundler) {
    const filter = /^@graphql-tools\/relay-operation-optimizer$/;
    bundler.onResolve({ filter }, ({ path }) => ({ path, namespace: 'left-out' }));
    bundler.onLoad({ filter, namespace: 'left-out' }, () => ({
      contents: "export function optimizeDocuments() { throw new Error('Relay is not bundled.'); }",
    }));
  },
};
