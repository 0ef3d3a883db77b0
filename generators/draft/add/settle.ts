import type { AppOptions } from '../../config/app-config.js';
import type { EntryConfig } from '../../config/entry-config.js';
import type { ModelConfig } from '../../config/model-config.js';
import { parseConfig } from '../../config/parse-config.js';
import { isError, type Diagnostic } from '../../diagnostics/diagnostic.js';
import { link } from '../../link/index.js';
import type { LinkInputs } from '../../link/linker.js';
import type { DraftEntry } from '../layer/draft-entries.js';
import type { Skipped } from '../resources/resource.js';
import type { Workspace } from './workspace.js';

export type DraftRepositories = ReadonlyMap<string, DraftEntry[]>;

export interface Settled {
  /** The errors that no change to a drafted entry can mend. */
  readonly errors: readonly Diagnostic[];
  readonly skipped: readonly Skipped[];
  /** Why each write that was meant to be queued is not. */
  readonly online: readonly Skipped[];
}

export function repositoriesConfig(
  repositories: DraftRepositories,
): Record<string, Record<string, string | EntryConfig>> {
  const short = ({ name, config }: DraftEntry): [string, string | EntryConfig] => [
    name,
    Object.keys(config).length === 1 ? config.remote : config,
  ];
  return Object.fromEntries(
    [...repositories]
      .filter(([, entries]) => entries.length > 0)
      .map(([name, entries]) => [name, Object.fromEntries(entries.map(short))]),
  );
}

/** Links the draft, and has each entry that fails ask for less, until all that remain link. */
export async function settle(
  app: AppOptions,
  models: Readonly<Record<string, ModelConfig>>,
  repositories: DraftRepositories,
  inputs: LinkInputs,
  workspace: Workspace,
): Promise<Settled> {
  const [skipped, online]: [Skipped[], Skipped[]] = [[], []];
  for (;;) {
    const [, diagnostics] = await workspace.attempt(async (context) => {
      const drafted = parseConfig(
        { models, repositories: repositoriesConfig(repositories) },
        context.report,
      )?.app;
      const merged = Object.entries(drafted?.repositories ?? {}).map(
        ([name, entries]) => [name, { ...app.repositories[name], ...entries }] as const,
      );
      await link(
        {
          ...app,
          models: { ...app.models, ...drafted?.models },
          repositories: { ...app.repositories, ...Object.fromEntries(merged) },
        },
        inputs,
        context,
      );
    });
    const errors: Diagnostic[] = [];
    const changed = new Set<DraftEntry>();
    for (const diagnostic of diagnostics) {
      const [part, repository, name, option] =
        'config' in diagnostic.at ? diagnostic.at.config : [];
      const entries = (part === 'repositories' && repositories.get(String(repository))) || [];
      const entry = entries.find((own) => own.name === name);
      if (entry === undefined && part !== 'repositories' && isError(diagnostic))
        errors.push(diagnostic);
      if (entry === undefined || changed.size === changed.add(entry).size) continue;
      const why = { route: entry.route.endpoint.route, reason: diagnostic.message };
      const lesser = askLess(entry, String(option));
      if (lesser && entry.config.offline && !lesser.offline) online.push(why);
      if (lesser) entry.config = lesser;
      else {
        entries.splice(entries.indexOf(entry), 1);
        skipped.push(why);
      }
    }
    if (errors.length > 0 || changed.size === 0) return { errors, skipped, online };
  }
}

function without(config: EntryConfig, ...keys: readonly (keyof EntryConfig)[]): EntryConfig {
  return {
    remote: config.remote,
    ...Object.fromEntries(
      Object.entries(config).filter(([key]) => !(keys as readonly string[]).includes(key)),
    ),
  };
}

/** The entry without what a diagnostic at this option objects to. Nothing if it can do no less. */
function askLess(
  { config, list, pagings, route }: DraftEntry,
  option: string,
): EntryConfig | undefined {
  const refreshing = list === undefined ? {} : { invalidates: list };
  const online = (own: EntryConfig): EntryConfig => ({
    ...without(own, 'offline', 'optimistic', 'deletes', 'joins'),
    ...(own.offline && refreshing),
  });
  if (option === 'joins' && config.joins) return { ...without(config, 'joins'), ...refreshing };
  // An edit of a known row can wait in the outbox, even if none of its values can be shown at once.
  if (option === 'optimistic' && config.optimistic && route.role === 'update')
    return { ...without(config, 'optimistic'), ...refreshing };
  if ((option === 'optimistic' || option === 'deletes') && config.offline) return online(config);
  if (option === 'key' && config.key) return { ...config, key: false };
  if (option === 'paging' && config.paging) {
    const paging = pagings.shift();
    return paging ? { ...config, paging } : without(config, 'paging', 'prunes');
  }
  if ((option === 'prunes' || option === 'invalidates') && config[option])
    return without(config, option);
  if (config.models?.length === 0) return undefined;
  if (!config.partial) return { ...config, partial: true };
  return { ...without(online(config), 'partial', 'parent', 'prunes', 'key'), models: [] };
}
