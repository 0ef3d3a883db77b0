import { randomUUID } from 'node:crypto';
import type { Book } from '../generated/apis/library';

export type Answer = [status: number, body?: Book | Book[] | { detail: string }];

const TITLES = ['Middlemarch', 'Moby-Dick', 'The Time Machine'];

export const firstBooks = (): Book[] =>
  TITLES.map((title) => ({ id: randomUUID(), title, notes: '', finished: false }));

/** The API of `schema/library.yaml`. It changes `books` in place. */
export function answer(books: Book[], method: string, path: string, body: unknown): Answer {
  const book = books.find(({ id }) => path === `/books/${id}`);
  const {
    title,
    notes = book?.notes ?? '',
    finished = book?.finished ?? false,
  } = Object(body) as Record<string, unknown>;
  if (typeof notes !== 'string' || typeof finished !== 'boolean')
    return [422, { detail: '`notes` is text, and `finished` is true or false.' }];

  if (path === '/books' && method === 'GET') return [200, books];
  if (path === '/books' && method === 'POST') {
    if (typeof title !== 'string' || title.trim() === '')
      return [422, { detail: 'A book needs a title.' }];
    if (books.some((other) => other.title === title))
      return [422, { detail: 'That book is on the list already.' }];
    const added = { id: randomUUID(), title, notes, finished };
    books.push(added);
    return [201, added];
  }
  if (!book) return [404, { detail: 'There is no such book.' }];
  if (method === 'GET') return [200, book];
  if (method === 'PATCH') return [200, Object.assign(book, { notes, finished })];
  if (method !== 'DELETE') return [405, { detail: 'A book takes GET, PATCH and DELETE.' }];
  books.splice(books.indexOf(book), 1);
  return [204];
}
