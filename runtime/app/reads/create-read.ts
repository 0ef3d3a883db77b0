import type { ReadSpec } from '../spec.js';
import { freeze } from '../store/tagged-json.js';
import type { PagedRead } from './read.js';
import { checkedPolicy, type Reader } from './reader.js';
import { watchRead } from './watch-read.js';

/** Its methods need no `this`, so they can be passed as callbacks. */
export function createRead(reader: Reader, spec: ReadSpec, args: unknown): PagedRead<unknown> {
  return {
    get key() {
      return `${spec.name} ${freeze(reader.store.pack(spec.arguments, args).skeleton.value, { sorted: true })}`;
    },
    get: async (options) => reader.get(spec, args, checkedPolicy(spec, options?.policy)),
    refresh: (options) =>
      reader.get(spec, args, 'network-first', options?.reset === true ? 'first' : 'all'),
    loadMore: () => reader.get(spec, args, 'network-first', 'next'),
    watch: (listener, options) =>
      watchRead(reader, spec, args, checkedPolicy(spec, options?.policy), listener),
  };
}
