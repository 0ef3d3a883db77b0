import { setTimeout as sleep } from 'node:timers/promises';
import { isError } from '../../diagnostics/diagnostic.js';
import type { Build, Builder } from '../builder.js';
import { FootprintWatcher } from './footprint-watcher.js';
import type { Footprint } from '../files/inputs.js';
import { installedPackages } from './installed-packages.js';

/** One save raises several events. It is taken to be over after this long without one. */
const QUIET_MS = 15;
const MOST_QUIET_WAITS = 20;
/** After a failed round, packages are looked at this often. An install may be what fixes it. */
const INSTALL_POLL_MS = 1000;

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
  let installPoll: NodeJS.Timeout | undefined;
  let hasInstalled = false;
  const { root } = builder.project;
  const onEvent = (): void => {
    hasEvents = true;
    wake?.();
  };
  const watcher = new FootprintWatcher(root, onEvent);

  /** An install is taken to be over when one look finds what the last one did. */
  function awaitInstall(): void {
    const before = installedPackages(root);
    let last = before;
    installPoll = setInterval(() => {
      const now = installedPackages(root);
      hasInstalled ||= now !== before && now === last;
      last = now;
      if (hasInstalled) onEvent();
    }, INSTALL_POLL_MS);
  }

  async function round(changed: readonly string[], started: number): Promise<void> {
    clearInterval(installPoll);
    hasInstalled = false;
    try {
      const build = await builder.build({ isWatching: true });
      if (build.diagnostics.some(isError)) awaitInstall();
      onRound({ build, changed, milliseconds: performance.now() - started });
    } catch (error) {
      clearInterval(installPoll);
      awaitInstall();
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
      if (hasInstalled && !isClosed) return [['node_modules'], started];
    }
    return undefined;
  }

  const ready = round([], performance.now());
  const finished = ready
    .then(async () => {
      for (let next; (next = await nextChange(builder.footprint));) await round(...next);
    })
    .finally(() => {
      watcher.close();
      clearInterval(installPoll);
    });
  return {
    ready,
    close() {
      isClosed = true;
      wake?.();
      return finished;
    },
  };
}
