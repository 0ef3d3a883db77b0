import type { Code } from '../../emit/printer/code.js';
import type { Position, Project } from './project.js';

export interface Plugin {
  /** Shown in its errors. */
  readonly name: string;
  /** Its result is cached, so it must depend on nothing but the context and its own source. */
  generate(context: PluginContext): void | Promise<void>;
}

export interface PluginContext {
  readonly project: Project;
  /** The project's tsconfig has this option, so every export must state its type. */
  readonly isolatedDeclarations: boolean;
  /**
   * Adds a file to the output.
   * @param path Inside the output folder, with forward slashes.
   * @param sources The inputs that the file's header names.
   */
  emit(path: string, content: Code | string, sources?: readonly string[]): void;
  /** The text of one of the project's files, if it exists. A change to it runs the plugin again. */
  read(path: string): string | undefined;
  /** Fails the run, so that nothing is written. The place is by default the plugin's in the config. */
  error(message: string, at?: Position, hint?: string): void;
  warn(message: string, at?: Position, hint?: string): void;
}

/** Gives a plugin its type. It returns the plugin unchanged. */
export function definePlugin(plugin: Plugin): Plugin {
  return plugin;
}
