import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { globSync } from 'tinyglobby';
import { repository } from '../support/project.js';

export const pages = globSync(['README.md', 'docs/**/*.md'], { cwd: repository })
  .sort()
  .map((path) => ({ path, text: readFileSync(join(repository, path), 'utf8') }));
