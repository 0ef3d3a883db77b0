import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { globSync } from 'tinyglobby';
import { repository } from '../support/project.js';

export const pageAt = (path) => readFileSync(join(repository, path), 'utf8');

export const pages = globSync(['README.md', 'CONTRIBUTING.md', 'docs/**/*.md'], { cwd: repository })
  .sort()
  .map((path) => ({ path, text: pageAt(path) }));

/** The text without its code blocks. */
export const prose = (text) => text.replace(/```[^]*?```/g, '');
