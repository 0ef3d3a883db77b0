import { readdirSync, readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { repository } from './support/project.js';

const MOST_FILES = 22;

/** SQL's grammar is recursive, so the files that walk it call each other. */
const RECURSIVE_GRAMMAR = /^generators\/sql\/.*\/(infer|lower)-[^/]+$/;

const files = ['generators', 'runtime'].flatMap((top) =>
  readdirSync(join(repository, top), { recursive: true, encoding: 'utf8' })
    .filter((path) => /\.tsx?$/.test(path))
    .map((path) => `${top}/${path.replaceAll('\\', '/')}`),
);

/** Type imports, re-exports and dynamic imports all count. */
function importsOf(file: string) {
  return ts
    .preProcessFile(readFileSync(join(repository, file), 'utf8'))
    .importedFiles.filter(({ fileName }) => fileName.startsWith('.'))
    .map(({ fileName }) => posix.join(posix.dirname(file), fileName).replace(/\.js$/, '.ts'));
}

/** Each group of files that can all reach each other. */
function circlesIn(imports: Map<string, string[]>) {
  const reach = new Map(
    [...imports].map(([file, direct]) => {
      const reached = new Set(direct);
      for (const next of reached)
        for (const further of imports.get(next) ?? []) reached.add(further);
      return [file, reached];
    }),
  );
  return [...reach].flatMap(([file, reached]) => {
    const circle = [...reached].filter((other) => reach.get(other)?.has(file)).sort();
    return circle[0] === file ? [circle] : [];
  });
}

test('no source files import each other in a circle, apart from a recursive grammar', () => {
  const circles = circlesIn(new Map(files.map((file) => [file, importsOf(file)])));
  const isGrammar = (circle: string[]) => circle.every((file) => RECURSIVE_GRAMMAR.test(file));
  expect(circles.filter((circle) => !isGrammar(circle))).toEqual([]);
  // Finding the known circles shows that the search works.
  expect(circles.filter(isGrammar)).not.toEqual([]);
});

test(`no source folder has more than ${MOST_FILES} files`, () => {
  const counts = new Map<string, number>();
  for (const folder of files.map(posix.dirname)) counts.set(folder, (counts.get(folder) ?? 0) + 1);
  expect([...counts].filter(([, count]) => count > MOST_FILES)).toEqual([]);
});
