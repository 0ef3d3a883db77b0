// Cached results are stored under their entry's version, so a changed version empties users' offline
// caches. These are what the first release gave for the project beside this file, which has every
// kind of tree, shape, conversion and paging. If this test fails, fix the code and not the numbers.
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { generateProject, readFiles } from '../support/project.js';

const RELEASED = {
  'blog.post': '04f675546850',
  'blog.title': '4f7027b46a57',
  'blog.author': 'e5a41f9484e9',
  'blog.place': 'b556432da76b',
  'blog.placeReversed': '2fc0e433ffcb',
  'blog.node': '9bc49145fb36',
  'blog.search': 'dde05feb6427',
  'blog.kinds': '6d2a613f9bdc',
  'blog.byCursor': '09d394c6baf5',
  'blog.byOffset': 'd9ba2e47f052',
  'blog.byPage': 'bebd06f59fc4',
  'blog.futurePost': '32e8249513fa',
  'blog.futureNode': '7197240f39f1',
  'blog.futureSearch': '89db3370140d',
  'blog.like': 'aae24d6d9b34',
  'pets.byUrl': 'a138caabd48e',
  'pets.plain': 'bdeec1bbb388',
  'pets.shelter': '030f20bf7f50',
  'pets.photo': '71cdcf9b0fd2',
  'pets.addPhoto': '8e1841d5400c',
};

test('each entry has the version that format 1 gave it', async () => {
  const { files, report } = await generateProject(
    readFiles(join(import.meta.dirname, 'result-format')),
  );
  const specs = Object.entries(files)
    .flatMap(([path, text]) => (path.includes('/repositories/') ? text : []))
    .join('')
    .matchAll(/name: '([\w.]+)',[^]*?version: '(\w+)'/g);
  expect(report).toBe('');
  expect(Object.fromEntries([...specs].map(([, name, version]) => [name, version]))).toEqual(
    RELEASED,
  );
});
