import { lazyParts } from './lazy-parts.js';

export type RepositoryClass = new (context: never) => object;

/** Each repository, made on first use from its override or its generated class. */
export function buildRepositories(
  classes: Readonly<Record<string, RepositoryClass>>,
  overrides: object,
  context: object,
): object {
  return lazyParts(classes, (Generated, name) => {
    const given = Object.hasOwn(overrides, name)
      ? (overrides as Record<string, RepositoryClass>)[name]
      : undefined;
    const Own = given ?? Generated;
    const isClass =
      Own === Generated || Own.prototype instanceof Generated || /^class\b/.test(String(Own));
    return withBoundMethods(
      isClass ? new Own(context as never) : Reflect.apply(Own, undefined, [context]),
    );
  });
}

/** The compiler would not notice `const { list } = repository` losing its `this`. */
function withBoundMethods(repository: object): object {
  let prototype: unknown = Object.getPrototypeOf(repository);
  for (
    ;
    prototype && prototype !== Object.prototype;
    prototype = Object.getPrototypeOf(prototype)
  ) {
    for (const [name, { value }] of Object.entries(Object.getOwnPropertyDescriptors(prototype))) {
      if (typeof value !== 'function' || name === 'constructor' || Object.hasOwn(repository, name))
        continue;
      Reflect.defineProperty(repository, name, {
        value: value.bind(repository),
        writable: true,
        configurable: true,
      });
    }
  }
  return repository;
}
