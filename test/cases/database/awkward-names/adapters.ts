export const row = { decode: (text: string) => [text], encode: (words: string[]) => words.join() };
export const item = row;
