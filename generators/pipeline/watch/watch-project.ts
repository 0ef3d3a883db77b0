import { setTimeout as sleep } from 'node:timers/promises';
import type { Build, Builder } from '../builder.js';
import { FootprintWatcher } from './footprint-watcher.js';
import type { Footprint } from '../files/inputs.js';

/** One save raises several events. It is taken to be over after this long without one. */
const QUIET_MS = 15;
const MOST_QUIET_WAITS = 20;

export interface Round {
  readonly build: Build;
  /** The files whose change started this round. Empty for the first round. */
  readonly changed: readonly string[];
  readonly milliseconds: number;
}

export interface WatchListeners {
  readonly onRound: (round: Round) => void;
  /** Called when Tenon itself throws during a round. The watch continues. */
  readonly onCrash: (error: unknown) => void;
}

export interface Watch {
  /** Resolves when the first round is over. */
  readonly ready: Promise<void>;
  /** Resolves when any round under way is over. */
  close(): Promise<void>;
}

/** Builds now, and again whenever something that the last build saw has changed. */
export function watchProject(builder: Builder, { onRound, onCrash }: WatchListeners): Watch {
  let isClosed = false;
  let hasEvents = false;
  let wake: (() => void) | undefined;
  const watcher = new FootprintWatcher(builder.project.root, () => {
    hasEvents = true;
    wake?.();
  });

  async function round(changed: readonly string[], started: number): Promise<void> {
    try {
      const build = await builder.build();
      onRound({ build, changed, milliseconds: performance.now() - started });
    } catch (error) {
      onCrash(error);
    }
  }

  async function eventsAndThenQuiet(): Promise<void> {
    if (!hasEvents) await new Promise<void>((resolve) => (wake = resolve));
    for (let waits = 0; hasEvents && waits < MOST_QUIET_WAITS; waits++) {
      hasEvents = false;
      await sleep(QUIET_MS);
    }
  }

  /**
   * Starts the watchers before it checks for changes, so that none made during a round is missed.
   */
  async function nextChange(
    footprint: Footprint,
  ): Promise<[readonly string[], number] | undefined> {
    while (!isClosed) {
      watcher.follow(footprint);
      if (builder.changedSince(footprint).length > 0) hasEvents = true;
      await eventsAndThenQuiet();
      const started = performance.now();
      const changed = isClosed ? [] : builder.changedSince(footprint);
      if (changed.length > 0) return [changed, started];
    }
    return undefined;
  }

  const ready = round([], performance.now());
  const finished = ready
    .then(async () => {
      for (let next; (next = await nextChange(builder.footprint));) await round(...next);
    })
    .finally(() => watcher.close());
  return {
    ready,
    close() {
      isClosed = true;
      wake?.();
      return finished;
    },
  };
}
