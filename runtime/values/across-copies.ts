// An app may hold several copies of the runtime: pnpm installs one for each set of peers, and Jest
// may load the CommonJS build beside the other. What is here holds for all of them.

/** A map that every copy shares. Other releases read it too, so its values never change shape. */
export function sharedMap<Value>(name: string): WeakMap<object, Value> {
  const holder = globalThis as unknown as Record<symbol, WeakMap<object, Value> | undefined>;
  return (holder[Symbol.for(`tenon.${name}`)] ??= new WeakMap());
}

/** An error class for which `instanceof` also accepts the errors of its namesake in another copy. */
export class SharedError extends Error {
  /** Each of Tenon's classes sets its own, since a minifier changes a class's `name`. */
  protected static readonly tenonClass: string = 'SharedError';

  static override [Symbol.hasInstance](value: unknown): boolean {
    if (Object.prototype.isPrototypeOf.call(this.prototype, value as object)) return true;
    // An app's own subclass has no namesake.
    if (!Object.hasOwn(this, 'tenonClass') || typeof value !== 'object' || !value) return false;
    for (let type: unknown = value.constructor; type; type = Object.getPrototypeOf(type)) {
      if ((type as typeof SharedError).tenonClass === this.tenonClass) return true;
    }
    return false;
  }
}
