import { expectTypeOf } from 'vitest';
import type { ShelfQuery } from './expected/apis/library/index.js';

expectTypeOf<ShelfQuery['items'][number]>().toEqualTypeOf<
  | { __typename: 'Book'; title: string; format: 'HARDBACK' | 'PAPERBACK' | '%other' }
  | { __typename: 'Film' | '%other'; title: string }
>();
