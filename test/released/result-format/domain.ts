import type { Post } from './generated/index.js';

export const money = { decode: (cents: number) => cents / 100, encode: (sum: number) => sum * 100 };

export const label = (title: string, place: { city: string }) => `${title}, ${place.city}`;

export const initial = ({ name }: { name: string }) => name.slice(0, 1);

export interface Author {
  id: string & { brand: 'author' };
  name: unknown;
  mood: number;
  nick?: string;
  initial: string;
  posts: Post[];
}
