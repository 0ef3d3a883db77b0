import type { Preferences } from '../../app/account/preferences.js';
import type { Outbox } from '../../app/outbox/outbox.js';
import type { Read, ReadOptions, ReadState } from '../../app/reads/read.js';
import type { ReadQuery } from '../../database/read-query.js';
import type { Subject } from './follower.js';
import { watchOutbox, type OutboxState } from './outbox-state.js';
import { watchQuery, type QueryState } from './query-state.js';

export function readSubject<Data>(
  read: Read<Data>,
  policy: ReadOptions['policy'],
): Subject<ReadState<Data>> {
  return { identity: [policy, read], watch: (listener) => read.watch(listener, { policy }) };
}

export function querySubject<Row>(query: ReadQuery<Row>): Subject<QueryState<Row>> {
  return { identity: ['query', query], watch: watchQuery(query) };
}

export function outboxSubject<Writes>(outbox: Outbox<Writes>): Subject<OutboxState<Writes>> {
  return { identity: [outbox], watch: watchOutbox(outbox) };
}

export type PreferenceState<Value> =
  { readonly status: 'loading' } | { readonly status: 'success'; readonly value: Value };

export function preferenceSubject<All, Name extends keyof All>(
  preferences: Preferences<All>,
  name: Name,
): Subject<PreferenceState<All[Name]>> {
  return {
    identity: [preferences, name],
    watch: (listener) => preferences.watch(name, (value) => listener({ status: 'success', value })),
  };
}
