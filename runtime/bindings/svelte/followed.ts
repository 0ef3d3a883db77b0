import { untrack } from 'svelte';
import { createSubscriber } from 'svelte/reactivity';
import { Follower, type Subject } from '../core/follower.js';

/**
 * Reads the state of whatever `subject` gives. It is watched only while an effect or a template
 * reads it, so on a server it stays `loading`.
 */
export function followed<State extends { readonly status: string }>(
  loading: State,
  subject: () => Subject<State> | undefined,
  keepPrevious?: boolean,
): () => State {
  let follower: Follower<State> | undefined;
  const subscribe = createSubscriber((update) => {
    const started = (follower = new Follower(loading, update));
    return () => {
      started.follow(undefined);
      follower = undefined;
    };
  });
  return () => {
    subscribe();
    // Calling it here makes the reader depend on the state that its arguments come from.
    const current = follower && subject();
    untrack(() => follower?.follow(current, keepPrevious));
    return follower?.state ?? loading;
  };
}

/** `actions`, with a getter for each field of the state. */
export function withGetters<State extends object, Actions extends object>(
  fields: State,
  current: () => State,
  actions: Actions,
): State & Actions {
  for (const key of Object.keys(fields) as (keyof State)[])
    Object.defineProperty(actions, key, { enumerable: true, get: () => current()[key] });
  return actions as State & Actions;
}
