const RULES: readonly (readonly [RegExp, string])[] = [
  [/(p)eople$/i, '$1erson'],
  [/(c)hildren$/i, '$1hild'],
  [/(ss|us|is|series|news)$/i, '$1'],
  [/(movie|cookie)s$/i, '$1'],
  [/ies$/i, 'y'],
  [/(ss|x|ch|sh|status|alias)es$/i, '$1'],
  [/s$/i, ''],
];

/** The singular of an English noun, by the common rules. */
export function singular(noun: string): string {
  const [pattern, ending] = RULES.find(([candidate]) => candidate.test(noun)) ?? [/$/, ''];
  return noun.replace(pattern, ending);
}

export function plural(noun: string): string {
  if (singular(noun) !== noun || /(series|news)$/i.test(noun)) return noun;
  if (/[^aeiou]y$/i.test(noun)) return `${noun.slice(0, -1)}ies`;
  return /(s|x|ch|sh)$/i.test(noun) ? `${noun}es` : `${noun}s`;
}
