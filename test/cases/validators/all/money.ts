export const money = {
  decode: (cents: number): { cents: number } => ({ cents }),
  encode: ({ cents }: { cents: number }): number => cents,
};
