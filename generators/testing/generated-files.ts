import type { TenonConfig } from '../config/tenon-config.js';
import { isError } from '../diagnostics/diagnostic.js';

/**
 * The generated text by its path from the project's root, for a snapshot. It writes nothing, and
 * rejects with the errors as the command prints them. Without a config, it loads the one in `root`.
 *
 * @example
 * expect(await generatedFiles()).toMatchSnapshot();
 */
export async function generatedFiles(
  config?: TenonConfig,
  { root = process.cwd() }: { readonly root?: string } = {},
): Promise<Record<string, string>> {
  // A test that only opens an app should not load the toolkit.
  const { Builder } = await import('../pipeline/builder.js');
  const { projectAt } = await import('../pipeline/project.js');
  const project = { ...projectAt(root), ...(config === undefined ? {} : { config }) };
  const { files, diagnostics, inputs } = await new Builder(project, 'compile').build();
  const errors = diagnostics.filter(isError);
  if (errors.length === 0) return Object.fromEntries(files.map(({ path, text }) => [path, text]));
  const { renderDiagnostics } = await import('../diagnostics/render.js');
  const { sourceLines } = await import('../pipeline/place-diagnostics.js');
  const report = renderDiagnostics(errors, { sourceLine: sourceLines(inputs) });
  throw new Error(`The project does not generate.\n\n${report}`);
}
