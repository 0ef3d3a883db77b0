import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll } from 'vitest';
import { renderDiagnostics } from '../../generators/diagnostics/render.js';
import { Builder, type BuildMode } from '../../generators/pipeline/builder.js';
import { sourceLines } from '../../generators/pipeline/place-diagnostics.js';
import { projectAt } from '../../generators/pipeline/project.js';

export const repository = fileURLToPath(new URL('../..', import.meta.url));

export type Files = Record<string, string | Uint8Array>;

const scratchFolders: string[] = [];
afterAll(() => {
  for (const folder of scratchFolders.splice(0)) rmSync(folder, { recursive: true, force: true });
});

/**
 * A folder with these files, removed when the test file ends. By default it is inside the
 * repository, where its imports find the repository's packages.
 */
export function scratchFolder(files: Files = {}, parent = join(repository, '.scratch')) {
  mkdirSync(parent, { recursive: true });
  const root = mkdtempSync(join(parent, 'project-'));
  scratchFolders.push(root);
  writeFiles(root, files);
  return root;
}

export function writeFiles(root: string, files: Files) {
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), content);
  }
}

/** Every file under a folder, by its path from there. */
export function readFiles(folder: string): Record<string, string> {
  const paths = readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => relative(folder, join(entry.parentPath, entry.name)).replaceAll('\\', '/'));
  return Object.fromEntries(
    paths.sort().map((path) => [path, readFileSync(join(folder, path), 'utf8')]),
  );
}

/** Builds a folder, with `config` in place of its `codegen.ts` if that is given. */
export async function buildFolder(root: string, mode: BuildMode = 'write', config?: unknown) {
  const project = { ...projectAt(root), ...(config === undefined ? {} : { config }) };
  const build = await new Builder(project, mode).build();
  return {
    root,
    diagnostics: build.diagnostics,
    changes: build.changes,
    /** The diagnostics as the command prints them. */
    report: renderDiagnostics(build.diagnostics, { sourceLine: sourceLines(build.inputs) }),
    /** The output, by its path from the project's root. */
    files: Object.fromEntries(build.files.map(({ path, text }) => [path, text])),
    /** Imports a generated module, or fails with the report if there is none. */
    async load(path = 'generated/index.ts') {
      if (build.files.length === 0) throw new Error(`Nothing was generated:\n${this.report}`);
      return import(join(root, path));
    },
  };
}

/** Writes the files to a scratch folder and generates there. */
export function generateProject(files: Files, config?: unknown) {
  return buildFolder(scratchFolder(files), 'write', config);
}
