export const money = {
  decode(stored: string): { cents: number } {
    if (!/^\d+\.\d\d$/.test(stored)) throw new TypeError('expected an amount');
    return { cents: Math.round(Number(stored) * 100) };
  },
  encode: ({ cents }: { cents: number }): string => (cents / 100).toFixed(2),
};
