import type { ApolloClient } from '@apollo/client';
import type { Client } from '@urql/core';
import { expectTypeOf } from 'vitest';
import {
  GetBookDocument,
  type BookKey,
  type EchoQueryVariables,
  type Filter,
} from './expected/apis/library/index.js';
import { createLibraryClient } from './expected/index.js';
import type { Point } from './point.js';

const library = createLibraryClient({ url: '/graphql' });

const { book } = await library.getBook({ by: { addedAt: new Date() } });
if (book) {
  expectTypeOf(book.since).toEqualTypeOf<Date>();
  expectTypeOf(book.words).toEqualTypeOf<bigint | null>();
  expectTypeOf(book.loans).toEqualTypeOf<(Date | null)[][] | null>();
  expectTypeOf(book.author).toEqualTypeOf<{ name: string; born: Date | null; route: Point[] }>();
  expectTypeOf(book.format).toEqualTypeOf<'HARDBACK' | 'PAPERBACK'>();
}

// A condition makes a field optional, whether it stands on the field or on a fragment.
for (const item of (await library.listItems()).items) {
  expectTypeOf(item.addedAt).toEqualTypeOf<Date | undefined>();
  expectTypeOf(item.title).toEqualTypeOf<string | undefined>();
  if (item.__typename === 'Film') expectTypeOf(item.minutes).toEqualTypeOf<number | undefined>();
  else expectTypeOf(item.pages).toEqualTypeOf<number | null>();
}

for (const match of (await library.search({ text: '' })).search) {
  if (match?.__typename === 'Author') expectTypeOf(match.name).toEqualTypeOf<string>();
  else if (match) expectTypeOf(match.title).toEqualTypeOf<string>();
}

for await (const { returned } of library.returned({ count: 1 })) {
  expectTypeOf(returned).toEqualTypeOf<{ id: string; addedAt: Date }>();
}

expectTypeOf((await library.echo()).echo).toEqualTypeOf<unknown>();
expectTypeOf<{ id: string }>().toExtend<BookKey>();
expectTypeOf<{ id: string; addedAt: Date }>().not.toExtend<BookKey>();
expectTypeOf<{ id: null }>().not.toExtend<BookKey>();
expectTypeOf<{ lentSince: null; formats: readonly ['HARDBACK'] }>().toExtend<Filter>();
expectTypeOf<{ limit: null }>().not.toExtend<Filter>();
expectTypeOf<{ times: string }>().not.toExtend<EchoQueryVariables>();

// Other clients convert nothing, and the documents' types say so.
declare const apollo: ApolloClient;
declare const urql: Client;
const variables = { by: { addedAt: '2024-01-01T00:00:00Z' } };
const viaApollo = (await apollo.query({ query: GetBookDocument, variables })).data?.book;
const viaUrql = (await urql.query(GetBookDocument, variables)).data?.book;
if (viaApollo && viaUrql) {
  expectTypeOf(viaApollo.since).toEqualTypeOf<string>();
  expectTypeOf(viaUrql.format).toEqualTypeOf<'HARDBACK' | 'PAPERBACK'>();
  expectTypeOf(viaUrql.author.route).toEqualTypeOf<(readonly [number, number])[]>();
}
