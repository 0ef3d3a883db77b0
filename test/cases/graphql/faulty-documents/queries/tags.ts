import { gql } from '@urql/core';

const size = 3;

export const twice = gql`query Twice { a: echo }`;

export const escaped = gql`query Escaped { search(text: "\`\\"") { nope } }`;

export const interpolated = gql`
  query Interpolated {
    echo(times: ${size})
  }
`;
