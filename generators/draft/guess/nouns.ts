import pluralize from 'pluralize';

// Only `init` and `scaffold` may inflect. They write their names into the user's files, so a new
// version of `pluralize` cannot rename anything that `generate` has already produced.

// Nouns that are common in APIs, for which the library gives `cach`, `cooky` or `schemata`.
const REGULAR = /(cache|cookie|schema|sku|uri)s?$/i;
pluralize.addSingularRule(REGULAR, '$1');
pluralize.addPluralRule(REGULAR, '$1s');
pluralize.addIrregularRule('schema', 'schemas');

/** The library knows irregular nouns only as whole words, so it gets a name's last word alone. */
const LAST_WORD = /[A-Z]?[a-z]+$/;

/** A name with its last word in the singular: `salesPeople` gives `salesPerson`. */
export function singular(name: string): string {
  return name.replace(LAST_WORD, (word) => pluralize.singular(word));
}

/** A name with its last word in the plural. One such as `userDTO` or `itemV2` gets an `s`. */
export function plural(name: string): string {
  return LAST_WORD.test(name)
    ? name.replace(LAST_WORD, (word) => pluralize.plural(word))
    : `${name}s`;
}
