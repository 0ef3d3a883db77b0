declare function graphql(text: string): string;

export const title = graphql(`
  fragment Title on Item {
    title
  }
`);

export const escapes = /* GraphQL */ `
  query Escapes {
    search(text: "\`a\` \${b} \\"c\\" \\\\") {
      __typename
    }
  }
`;
