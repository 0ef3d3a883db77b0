/**
 * The compiler would not notice `const { list } = repository` losing its `this`, and a reactive proxy
 * as `this` has no private fields.
 */
export function withBoundMethods<Bound extends object>(instance: Bound): Bound {
  let prototype: unknown = Object.getPrototypeOf(instance);
  for (
    ;
    prototype && prototype !== Object.prototype;
    prototype = Object.getPrototypeOf(prototype)
  ) {
    for (const [name, { value }] of Object.entries(Object.getOwnPropertyDescriptors(prototype))) {
      if (typeof value !== 'function' || name === 'constructor' || Object.hasOwn(instance, name))
        continue;
      Reflect.defineProperty(instance, name, {
        value: value.bind(instance),
        writable: true,
        configurable: true,
      });
    }
  }
  return instance;
}
