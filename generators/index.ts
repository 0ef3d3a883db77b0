import type { TenonConfig } from './config/tenon-config.js';
import type { PlacedDiagnostic } from './diagnostics/diagnostic.js';
import type { GeneratedFile } from './pipeline/stages/stage.js';

export type { GeneratedFile, PlacedDiagnostic as Diagnostic, TenonConfig };

/** Gives `codegen.ts` its type. It returns the config unchanged. */
export function defineConfig(config: TenonConfig): TenonConfig {
  return config;
}

export interface GenerateOptions {
  /** The folder that the config's paths start from. @defaultValue the working directory */
  readonly root?: string;
  /** Also writes the files, as `tenon generate` does. @defaultValue `false` */
  readonly write?: boolean;
}

export interface GenerateResult {
  /** Sorted by path. Empty when a diagnostic is an error. */
  readonly files: readonly GeneratedFile[];
  readonly diagnostics: readonly PlacedDiagnostic[];
}

/**
 * Generates a project in memory. Errors in the input come back as diagnostics, and are never
 * thrown. Without a config, it loads the one in the root folder.
 */
export async function generate(
  config?: TenonConfig,
  { root = process.cwd(), write = false }: GenerateOptions = {},
): Promise<GenerateResult> {
  // Importing `defineConfig` should not load the toolkit.
  const { Builder } = await import('./pipeline/builder.js');
  const { projectAt } = await import('./pipeline/project.js');
  const project = { ...projectAt(root), ...(config === undefined ? {} : { config }) };
  const { files, diagnostics } = await new Builder(project, write ? 'write' : 'compile').build();
  return { files, diagnostics };
}
