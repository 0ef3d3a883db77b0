import { lazyParts } from './lazy-parts.js';
import { withBoundMethods } from './with-bound-methods.js';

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
