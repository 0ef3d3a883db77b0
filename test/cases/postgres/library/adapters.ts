import type { Adapter } from 'tenon-codegen/runtime';

export const serial: Adapter<string, bigint> = {
  decode: (stored) => stored.toString(36),
  encode: (value) => BigInt(parseInt(value, 36)),
};

export const labels: Adapter<Set<string>, string[]> = {
  decode: (stored) => new Set(stored),
  encode: (value) => [...value],
};

export const octets: Adapter<number[], string> = {
  decode: (stored) => stored.split('.').map(Number),
  encode: (value) => value.join('.'),
};
