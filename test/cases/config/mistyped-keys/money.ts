export const money = { decode: Number, encode: String };
