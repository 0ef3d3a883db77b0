import { posix } from 'node:path';
import { unlessStranded } from '../../config/load/evaluate-config.js';
import { errorAt, warningAt } from '../../diagnostics/diagnostic.js';
import type { DataFile } from '../../emit/emitted.js';
import { trusted } from '../../emit/printer/code.js';
import type { PrintOptions } from '../../emit/printer/file-scope.js';
import { printFile } from '../../emit/printer/print-file.js';
import type { ConfigPlace, Place } from '../../ir/source.js';
import type { StageContext } from '../../ir/stage-context.js';
import type { PluginContext } from '../api/plugin.js';
import type { Position, Project } from '../api/project.js';
import { pluginThrew, type LoadedPlugin } from './load-plugin.js';

const SCRIPT = /\.[cm]?[jt]sx?$/;

/** Runs a plugin, and gives its files by their paths inside the output folder. */
export async function runPlugin(
  { plugin, bundle, sources: ownSources }: LoadedPlugin,
  at: ConfigPlace,
  project: Project,
  options: PrintOptions & { readonly isolatedDeclarations?: boolean },
  { report, peek }: StageContext,
): Promise<DataFile[]> {
  const files: DataFile[] = [];
  const subject = `The plugin \`${plugin.name}\``;
  const placed = (given: Position | undefined): Place =>
    typeof given?.path === 'string' && given.line >= 1 && given.column >= 1 ? given : at;
  const context: PluginContext = {
    project,
    isolatedDeclarations: options.isolatedDeclarations ?? false,
    emit(given, content, sources = ownSources) {
      const path = posix.normalize(given);
      if (!isInside(path)) {
        const message = `${subject} may not write \`${given}\`, which is no file inside the output folder.`;
        const hint = "Give a path from that folder, with forward slashes, such as 'routes.ts'.";
        report(errorAt('plugin/outside-output', message, at, hint));
      } else if (SCRIPT.test(path)) {
        const body = typeof content === 'string' ? trusted(content.trimEnd()) : content;
        files.push({ path, text: printFile({ path, sources, body }, options) });
      } else if (typeof content === 'string') {
        files.push({ path, text: content });
      } else {
        throw new TypeError(`\`${path}\` is not a script, so its content must be a string`);
      }
    },
    read: (path) => peek(path)?.text,
    error: (message, place, hint) =>
      report(errorAt('plugin/reported', `${plugin.name}: ${message}`, placed(place), hint)),
    warn: (message, place, hint) =>
      report(warningAt('plugin/reported', `${plugin.name}: ${message}`, placed(place), hint)),
  };
  try {
    await unlessStranded(Promise.resolve(plugin.generate(context)));
  } catch (error) {
    report(pluginThrew(`${subject} failed`, error, bundle, at));
  }
  return files;
}

/** Backslashes and colons lead elsewhere on Windows, and Tenon keeps its own records under `.tenon`. */
function isInside(path: string): boolean {
  return !/^(\/|\.\.?(\/|$)|\.tenon)|[\\:\p{Cc}]|\/$/iu.test(path);
}
