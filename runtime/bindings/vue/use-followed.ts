import {
  computed,
  getCurrentInstance,
  getCurrentScope,
  inject,
  onScopeDispose,
  shallowRef,
  ssrContextKey,
  watch,
  type ComputedRef,
  type ShallowRef,
} from 'vue';
import { Follower, type Subject } from '../core/follower.js';

/** Each field of a state as a ref, so that the result can be destructured. */
export type StateRefs<State> = { readonly [Key in keyof State & string]: ComputedRef<State[Key]> };

export function toStateRefs<State extends object>(state: ShallowRef<State>): StateRefs<State> {
  const keys = Object.keys(state.value) as (keyof State)[];
  return Object.fromEntries(
    keys.map((key) => [key, computed(() => state.value[key])]),
  ) as StateRefs<State>;
}

function isOnServer(): boolean {
  return getCurrentInstance() !== null && inject(ssrContextKey, null) !== null;
}

/** The state of whatever `subject` gives, until the current scope ends. On a server it stays `loading`. */
export function useFollowed<State extends { readonly status: string }>(
  loading: State,
  subject: () => Subject<State> | undefined,
  keepPrevious?: boolean,
): ShallowRef<State> {
  const state = shallowRef(loading) as ShallowRef<State>;
  if (isOnServer()) return state;
  const show = (): void => void (state.value = follower.state);
  const follower: Follower<State> = new Follower(loading, show);
  function follow(next: Subject<State> | undefined): void {
    follower.follow(next, keepPrevious);
    show();
  }
  watch(subject, follow, { immediate: true });
  if (getCurrentScope()) onScopeDispose(() => follower.follow(undefined));
  return state;
}

/** Gives `used` once it has data, and rejects if it fails first. A server does not wait. */
export function whenLoaded<Used extends StateRefs<{ status: string; error: unknown }>>(
  used: Used,
): Promise<Used> {
  if (isOnServer()) return Promise.resolve(used);
  return new Promise((resolve, reject) => {
    const settle = (status: string): void => {
      if (status === 'success') resolve(used);
      else if (status === 'error') reject(used.error.value);
    };
    // Other watchers of a suspended component may wait for it to resolve.
    watch(used.status, settle, { immediate: true, flush: 'sync' });
  });
}
