import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** Packs the package once for all the projects. */
export function setup({ provide }) {
  const folder = mkdtempSync(join(tmpdir(), 'tenon-tarball-'));
  const cwd = join(import.meta.dirname, '../..');
  const words = ['pack', '--silent', '--pack-destination', folder];
  provide('tarball', join(folder, execFileSync('npm', words, { cwd, encoding: 'utf8' }).trim()));
  return () => rmSync(folder, { recursive: true });
}
