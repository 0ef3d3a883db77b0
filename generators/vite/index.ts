import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { ErrorPayload, Logger, Plugin, ViteDevServer } from 'vite';
import { isError } from '../diagnostics/diagnostic.js';
import { renderDiagnostics } from '../diagnostics/render.js';
import { Builder, type Build } from '../pipeline/builder.js';
import { describeRound } from '../pipeline/watch/describe-round.js';
import { sourceLines } from '../pipeline/place-diagnostics.js';
import { CONFIG_FILES, projectAt, type Project } from '../pipeline/project.js';
import { watchProject, type Round, type Watch } from '../pipeline/watch/watch-project.js';

export interface TenonPluginOptions {
  /** The config file, from Vite's root. By default, the one there or in the working directory. */
  readonly config?: string;
}

/** Generates before a build, watches in development, and shows errors in Vite's overlay. */
export function tenon({ config }: TenonPluginOptions = {}): Plugin {
  let builder: Builder;
  let logger: Logger;
  let isServing = false;
  // On a restart, the new server starts before the old one closes.
  const watches = new WeakMap<object, Watch>();

  return {
    name: 'tenon',
    enforce: 'pre',
    configResolved(resolved) {
      builder = new Builder(findProject(resolved.root, config), 'write');
      logger = resolved.logger;
      isServing = resolved.command === 'serve';
    },
    async configureServer(server) {
      const watch = watchForServer(builder, server);
      watches.set(server.environments.client, watch);
      await watch.ready;
    },
    async buildStart() {
      if (isServing) return;
      const started = performance.now();
      const build = await builder.build();
      for (const [path] of builder.footprint.files) {
        if (build.inputs.file(path).exists) this.addWatchFile(join(builder.project.root, path));
      }
      if (build.diagnostics.some(isError)) this.error({ message: `\n${report(build)}`, stack: '' });
      log(logger, { build, changed: [], milliseconds: performance.now() - started });
    },
    async closeBundle() {
      await watches.get(this.environment)?.close();
    },
  };
}

export default tenon;

function findProject(root: string, config: string | undefined): Project {
  const hasConfig = (folder: string): boolean =>
    CONFIG_FILES.some((name) => existsSync(join(folder, name)));
  return projectAt(
    config === undefined ? ([root, process.cwd()].find(hasConfig) ?? root) : root,
    config,
  );
}

function watchForServer(builder: Builder, { ws, config }: ViteDevServer): Watch {
  let overlay: ErrorPayload | undefined;
  ws.on('connection', (socket) => overlay && socket.send(JSON.stringify(overlay)));
  return watchProject(builder, {
    onRound(round) {
      log(config.logger, round);
      const hadErrors = overlay !== undefined;
      overlay = overlayFor(round.build);
      if (overlay !== undefined) ws.send(overlay);
      // Fixing an error may change no output, and then Vite would leave the overlay up.
      else if (hadErrors) ws.send({ type: 'full-reload' });
    },
    onCrash: (error) =>
      config.logger.error(error instanceof Error ? String(error.stack) : String(error)),
  });
}

function overlayFor(build: Build): ErrorPayload | undefined {
  const errors = build.diagnostics.filter(isError);
  const [first] = errors;
  if (first === undefined) return undefined;
  const { path, line, column } = first.at;
  const loc = { file: join(build.inputs.root, path), line, column };
  const frame = report({ ...build, diagnostics: errors });
  return { type: 'error', err: { plugin: 'tenon', message: first.message, frame, loc, stack: '' } };
}

function report({ diagnostics, inputs }: Build): string {
  return renderDiagnostics(diagnostics, { sourceLine: sourceLines(inputs) });
}

function log(logger: Logger, round: Round): void {
  const { diagnostics } = round.build;
  if (diagnostics.some(isError)) logger.error(report(round.build));
  else if (diagnostics.length > 0) logger.warnOnce(report(round.build));
  logger.info(describeRound(round));
}
