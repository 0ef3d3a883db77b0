import { existsSync } from 'node:fs';
import { join, posix } from 'node:path';
import { expect, test } from 'vitest';
import { repository } from '../support/project.js';
import { pages, prose } from './pages.js';

const anchorsOf = (text) =>
  [...prose(text).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );

const links = pages.flatMap(({ path, text }) =>
  [...prose(text).matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)].map(([, file, anchor]) => ({
    from: path,
    to: file === '' ? path : posix.join(posix.dirname(path), file),
    anchor,
  })),
);

test('every link leads somewhere', () => {
  const leads = ({ to, anchor }) =>
    existsSync(join(repository, to)) &&
    (anchor === '' ||
      anchorsOf(pages.find(({ path }) => path === to)?.text ?? '').includes(anchor));
  expect(links.filter((link) => !leads(link))).toEqual([]);
});

test('every page is linked to', () => {
  const linked = new Set(['README.md', ...links.map(({ to }) => to)]);
  expect(pages.map(({ path }) => path).filter((path) => !linked.has(path))).toEqual([]);
});
