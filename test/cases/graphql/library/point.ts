export interface Point {
  x: number;
  y: number;
}

export const point = {
  decode: ([x, y]: readonly [number, number]): Point => ({ x, y }),
  encode: ({ x, y }: Point): readonly [number, number] => [x, y],
};
