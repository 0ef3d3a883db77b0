/** What `await`, JSON and test runners probe any object for. */
const PROBED = /^(then|toJSON|asymmetricMatch|nodeType|tagName)$|^[$@_]{2}/;

/**
 * A client that has only the methods that a test needs. Calling any other rejects, and names it.
 * `methods` is read at each call, so a test may replace one as it goes.
 *
 * @example
 * const bakery = fakeClient<BakeryClient>({ getProfile: async () => ({ profile }) });
 */
export function fakeClient<Client extends object>(methods: Partial<NoInfer<Client>>): Client {
  const client = new Proxy(methods, {
    get(given, name) {
      const method: unknown = Reflect.get(given, name);
      if (method !== undefined || typeof name === 'symbol' || PROBED.test(name)) return method;
      return () => Promise.reject(new Error(`This test's fake client has no \`${name}\`.`));
    },
  });
  return client as Client;
}
