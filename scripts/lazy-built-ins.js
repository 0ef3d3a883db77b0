/**
 * Importing one of Node's modules loads all that its exports could need, such as streams for `fs`
 * and Web Crypto for `crypto`. Asking `process` for it leaves those until they are used.
 * @type {import('esbuild').Plugin}
 */
export const lazyBuiltIns = {
  name: 'lazy-built-ins',
  setup(build) {
    build.onResolve({ filter: /^node:/ }, ({ path }) => ({ path, namespace: 'built-in' }));
    build.onLoad({ filter: /./, namespace: 'built-in' }, ({ path }) => ({
      contents: `module.exports = process.getBuiltinModule(${JSON.stringify(path)});`,
    }));
  },
};
