import type { ReactNode } from 'react';

export const PICTURES = [
  'cake',
  'cheesecake',
  'cupcake',
  'doughnut',
  'eclair',
  'flan',
  'macarons',
  'mochi',
  'pancakes',
  'pavlova',
  'sundae',
  'tart',
].map((name) => ({ name, url: `/pictures/${name}.svg` }));

/** Shows only the app's own pictures, which are there offline too. */
export function Picture({ url }: { readonly url: string | null }): ReactNode {
  const picture = PICTURES.find((one) => one.url === url) ?? PICTURES[0];
  return <img className="picture" src={picture?.url} alt="" width={320} height={240} />;
}
