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
      contents: Object.keys(process.getBuiltinModule(path) ?? {})
        .map((name) => {
          const read = `() => process.getBuiltinModule('${path}').${name}`;
          return `export const ${name} = /* @__PURE__ */ (${read})();`;
        })
        .join('\n'),
    }));
  },
};
