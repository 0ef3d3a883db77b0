import { gql } from '@urql/core';
import { title } from './fragments.js';

// gql`query CommentedOut { items { id } }`
export const quoted = 'gql`query InAString { items { id } }`';

export const titles = gql<unknown>`
  ${title}
  query Titles {
    items {
      ...Title
    }
  }
`;

export const Heading = () => <h1>It's not `GraphQL`</h1>;
