import type { Client } from '@urql/core';
import type * as Own from './expected/apis/shop/index.js';
import * as Theirs from './expected/apis/shop/typed-documents.js';

// Tenon's types, and those that typescript-operations writes, must each be assignable to the other.
type Both<Left extends Right, Right extends Again, Again = Left> = [Left, Right];

export type Checked = [
  Both<Own.WholeFragment, Theirs.WholeFragment>,
  Both<Own.ItemsQuery, Theirs.ItemsQuery>,
  Both<Own.FindQuery, Theirs.FindQuery>,
  Both<Own.CakeQuery, Theirs.CakeQuery>,
  Both<Own.CakeQueryVariables, Theirs.CakeQueryVariables>,
];

declare const urql: Client;
export const cake: Own.WholeFragment | null | undefined = (
  await urql.query(Theirs.CakeDocument, { all: true })
).data?.cake;
