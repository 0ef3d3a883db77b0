import type { GeneratesOptions } from '../config/generates-config.js';
import { isError, type Diagnostic } from '../diagnostics/diagnostic.js';
import type { PluginFile } from './outputs.js';
import type { BuildCache } from '../pipeline/stages/build-cache.js';
import type { PluginPass, PluginState } from './plugin-pass.js';
import type { StageRunner, DiskViews } from '../pipeline/stages/stage-runner.js';

/** What a `generates` block has written, from one round of a watch to the next. */
export class PluginOutput implements PluginState {
  readonly runner: StageRunner;
  readonly cache: BuildCache;
  written: readonly PluginFile[] = [];

  constructor(runner: StageRunner, cache: BuildCache) {
    this.runner = runner;
    this.cache = cache;
  }

  /** Begins a pass, which adds its diagnostics to `found`. Without a block, it loads nothing. */
  async start(
    options: GeneratesOptions | undefined,
    views: DiskViews,
    found: Diagnostic[],
  ): Promise<PluginPass | undefined> {
    if (options === undefined) return undefined;
    const { PluginPass } = await import('./plugin-pass.js');
    const pass = new PluginPass(this, options, views, found);
    // This hook runs before any input is read, because people use it to download a schema.
    if (this.cache.isWritable && !found.some(isError)) await pass.hooks.run('afterStart');
    return pass;
  }
}
