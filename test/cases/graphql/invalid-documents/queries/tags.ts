import { gql } from '@urql/core';

const size = 3;

// prettier-ignore
export const twice = gql`query Twice { a: echo }`;

// prettier-ignore
export const escaped = gql`query Escaped { search(text: "\`\\"") { nope } }`;

export const interpolated = gql`
  query Interpolated {
    echo(times: ${size})
  }
`;
