import { copyArguments } from '../../values/copy-arguments.js';
import { serialize } from '../storage/tagged-json.js';
import type { ReadSpec } from './read-spec.js';
import type { PagedRead } from './read.js';
import { checkedPolicy, type Reader } from './reader.js';
import { ReadWatch } from './watch/watch-read.js';

/** By each read's `equals`, since a reactive proxy stands in for a read but not for its functions. */
const origins = /* @__PURE__ */ new WeakMap<
  object,
  { reader: Reader; spec: ReadSpec; args: unknown }
>();

/** Its methods need no `this`, so they can be passed as callbacks. */
export function createRead(reader: Reader, spec: ReadSpec, written: unknown): PagedRead<unknown> {
  const args = copyArguments(written);
  const textOf = (value: unknown): string =>
    serialize(reader.identity(spec, value), { sorted: true });
  const read: PagedRead<unknown> = {
    equals(other) {
      const their = origins.get(other?.equals);
      return their?.reader === reader && their.spec === spec && textOf(their.args) === textOf(args);
    },
    get: async (options) => reader.get(spec, args, checkedPolicy(spec, options?.policy)),
    refresh: (options) =>
      reader.get(spec, args, 'network-first', options?.reset === true ? 'first' : 'place'),
    loadMore: () => reader.get(spec, args, 'network-first', 'next'),
    loadAll: () => reader.get(spec, args, 'network-first', 'every'),
    watch: (listener, options) =>
      new ReadWatch(reader, spec, args, checkedPolicy(spec, options?.policy), listener).stop,
  };
  origins.set(read.equals, { reader, spec, args });
  return read;
}
