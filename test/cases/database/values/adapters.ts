export const money = {
  decode(cents: number) {
    if (cents < 0) throw new RangeError('A price cannot be negative.');
    return { cents };
  },
  encode: ({ cents }: { cents: number }) => cents,
};
