import type { TypedDocumentNode } from '@graphql-typed-document-node/core';
import { parse } from '@0no-co/graphql.web';
import type { Adapted } from '../values/adapter.js';

/** An operation or a fragment with its types. Apollo Client and urql take it too. */
export type GraphqlDocument<Result = unknown, Variables = never> = TypedDocumentNode<
  Result,
  Variables
>;

type StoredBy<Value, Adapters> = Adapters extends { decode(stored: infer Stored): unknown }
  ? [Value] extends [Adapted<Adapters>]
    ? Stored
    : never
  : never;

/** A type with its scalars as they are in JSON, which is how other clients give and take them. */
export type Unconverted<Value, Adapters = never> = unknown extends Value
  ? Value
  : Value extends null | undefined
    ? Value
    : [StoredBy<Value, Adapters>] extends [never]
      ? Value extends Date
        ? string
        : Value extends bigint
          ? string | number
          : Value extends Blob
            ? Value
            : { [Key in keyof Value]: Unconverted<Value[Key], Adapters> }
      : // A primitive may as well be from a field that the adapter never sees.
        StoredBy<Value, Adapters> | (Value extends string | number | boolean ? Value : never);

/** The definitions that each document is made of, its own first. */
const definitionTexts = new WeakMap<object, readonly string[]>();

/** The text that is sent for a document. */
export function documentText(document: GraphqlDocument): string {
  return document.loc?.source.body ?? '';
}

/** For generated code. The text is parsed on first use, so that unused operations cost no time. */
export function graphqlDocument<Result, Variables>(
  text: string,
  fragments: readonly GraphqlDocument[] = [],
): GraphqlDocument<Result, Variables> {
  const own = text.trim().replace(/\n */g, ' ');
  const texts = [
    ...new Set([own, ...fragments.flatMap((each) => definitionTexts.get(each) ?? [])]),
  ];
  const body = texts.join(' ');
  let parsed: unknown;
  const document = {
    kind: 'Document',
    get definitions(): unknown {
      return (parsed ??= parse(body, { noLocation: true }).definitions);
    },
    // Visitors copy a node's property descriptors, and then assign to the copy.
    set definitions(value: unknown) {
      Object.defineProperty(this, 'definitions', { value, writable: true });
    },
    loc: {
      start: 0,
      end: body.length,
      source: { body, name: 'GraphQL request', locationOffset: { line: 1, column: 1 } },
    },
  };
  definitionTexts.set(document, texts);
  return document as GraphqlDocument<Result, Variables>;
}
