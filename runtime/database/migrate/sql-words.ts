/** A token, or a group in parentheses, with what does not matter evened out. */
export interface Word {
  /** Lower case and unquoted, unless it is a string. For a group, all of it. */
  readonly text: string;
  /** A quoted name is never a keyword. */
  readonly quoted?: boolean;
  /** A group's words, split at its commas. */
  readonly items?: readonly (readonly Word[])[];
  readonly start: number;
  readonly end: number;
}

const TOKEN =
  /--.*|\/\*[^]*?\*\/|('(?:[^']|'')*')|("(?:[^"]|"")*"|`(?:[^`]|``)*`|\[[^\]]*\])|([\w$\u0080-\uffff]+|[<>=!]+|[^\s;])/g;
const SYNONYMS = new Map(Object.entries({ true: '1', false: '0', '==': '=', '!=': '<>' }));

export function sqlWords(sql: string): Word[] {
  const tokens = sql.matchAll(TOKEN);

  function readItems(): { items: Word[][]; end: number } {
    let words: Word[] = [];
    const items = [words];
    for (let next = tokens.next(); !next.done; next = tokens.next()) {
      const { 0: whole, 1: string, 2: quoted, 3: plain, index: start } = next.value;
      const end = start + whole.length;
      const lower = whole.toLowerCase();
      if (plain === ')') return { items, end };
      if (plain === ',') items.push((words = []));
      else if (plain === '(') {
        const group = readItems();
        words.push({ text: `(${group.items.map(spell).join(', ')})`, start, ...group });
      } else if (quoted) {
        const mark = lower.charAt(0);
        words.push({
          text: lower.slice(1, -1).replaceAll(mark + mark, mark),
          quoted: true,
          start,
          end,
        });
      } else if (string ?? plain) {
        words.push({ text: string ?? SYNONYMS.get(lower) ?? lower, start, end });
      }
    }
    return { items, end: sql.length };
  }

  const comma = { text: ',', start: 0, end: 0 };
  return readItems().items.flatMap((words, index) => (index === 0 ? words : [comma, ...words]));
}

/** The words as one text, without those that only state a default. */
export function spell(words: readonly Word[]): string {
  return words
    .filter(({ text, quoted }) => quoted || text !== 'asc')
    .map(({ text }) => text)
    .join(' ');
}

/** SQLite takes a string where a name is due. */
export function nameOf(word: Word | undefined): string {
  const text = word?.text ?? '';
  return text.startsWith("'") ? text.slice(1, -1).toLowerCase() : text;
}

export function keywordOf(word: Word | undefined): string {
  return !word || word.quoted ? '' : word.text;
}
