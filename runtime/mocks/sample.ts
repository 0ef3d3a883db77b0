import type { Adapter } from '../values/adapter.js';
import type { Fields, Recipe } from './recipe.js';
import { dateOf, textOf } from './text.js';

/** Past this many named types, one inside the other, a value holds only what it must. */
const MOST_NESTED = 4;
/** A list inside more lists than this has one item, so that an answer does not grow without bound. */
const MOST_NESTED_LISTS = 3;
const ENDLESS = 100;

/** Where a value stands in the whole. */
interface Spot {
  readonly seed: string;
  /** Its keys. A value depends on nothing else, so a new field leaves the others as they were. */
  readonly path: string;
  /** Counts the items of the lists around it. Values step with it, so that items' ids differ. */
  readonly index: number;
  readonly lists: number;
  readonly within: readonly Recipe[];
  readonly isBare: boolean;
}

export function sample(recipe: Recipe, seed: string, name: string): unknown {
  return valueAt(recipe, { seed, path: name, index: 0, lists: 0, within: [], isBare: false });
}

function valueAt(recipe: Recipe, spot: Spot): unknown {
  const { path, index, within, isBare } = spot;
  const drawn = hash(`${spot.seed} ${path}`) + index;
  if (typeof recipe === 'function') {
    if (within.length > ENDLESS) {
      throw new TypeError(
        `No mock can be made of ${path.split('.', 4).join('.')}: it must hold itself without end.`,
      );
    }
    const isDeep = within.length >= MOST_NESTED || within.includes(recipe);
    return valueAt(recipe(), { ...spot, within: [...within, recipe], isBare: isBare || isDeep });
  }
  if (recipe === 'boolean') return drawn % 2 === 0;
  if (recipe === 'bigint') return BigInt(1 + (drawn % 10_000));
  if (recipe === 'Date') return dateOf(drawn);
  if (recipe === 'Blob') return new Blob([`file ${drawn % 10_000}`]);
  if ('oneOf' in recipe) return copy(recipe.oneOf[drawn % recipe.oneOf.length]);
  if ('text' in recipe) return textOf(recipe, path.slice(path.lastIndexOf('.') + 1), drawn);
  if ('integer' in recipe) {
    const [min, max] = recipe.integer;
    return min + (drawn % (max - min + 1));
  }
  if ('number' in recipe) {
    const [min, max] = recipe.number;
    const exact = min + ((max - min) * (1 + (drawn % 199))) / 200;
    return max - min >= 1 ? Math.round(exact * 200) / 200 : exact;
  }
  if ('adapter' in recipe) return adapted(recipe.adapter, drawn, path);
  if ('orNull' in recipe) return isBare ? null : valueAt(recipe.orNull, spot);
  if ('example' in recipe) {
    return index === 0 && !isBare ? copy(recipe.example) : valueAt(recipe.or, spot);
  }
  if ('anyOf' in recipe) {
    return valueAt(recipe.anyOf[isBare ? 0 : drawn % recipe.anyOf.length] ?? 'boolean', spot);
  }
  if ('list' in recipe) {
    const usual = isBare ? 0 : spot.lists < MOST_NESTED_LISTS ? 2 : 1;
    const length = Math.min(Math.max(usual, recipe.min ?? 0), recipe.max ?? Infinity);
    return Array.from({ length }, (_, at) =>
      valueAt(recipe.list, { ...spot, index: index * length + at, lists: spot.lists + 1 }),
    );
  }
  const fields: Fields = { ...recipe.fields, ...(!isBare && recipe.optional) };
  return Object.fromEntries(
    Object.entries(fields).map(([key, inner]) => [
      key,
      valueAt(inner, { ...spot, path: `${path}.${key}` }),
    ]),
  );
}

/** Nothing says what an adapter reads, so this tries common forms, and prefers one that it writes back. */
function adapted(adapter: Adapter<unknown, unknown>, drawn: number, path: string): unknown {
  const count = 1 + (drawn % 10_000);
  const texts = ['date-time', 'date', 'uuid', 'uri', 'time'].map((text) =>
    textOf({ text }, '', drawn),
  );
  const decoded = [`${count}`, count, `${count}.50`, ...texts, {}, [], true].flatMap((stored) => {
    try {
      const value = adapter.decode(stored);
      const written = JSON.stringify(adapter.encode(value));
      return [{ value, isExact: written === JSON.stringify(stored) }];
    } catch {
      return [];
    }
  });
  const best = decoded.find(({ isExact }) => isExact) ?? decoded[0];
  if (best !== undefined) return best.value;
  throw new TypeError(
    `No mock can be made of ${path}, as its adapter reads none of the usual values. Override the operation.`,
  );
}

function copy(value: unknown): unknown {
  return typeof value === 'object' ? JSON.parse(JSON.stringify(value)) : value;
}

/** FNV-1a, with its better-mixed high bits folded into the low ones. */
function hash(text: string): number {
  let state = 0x811c9dc5;
  for (let at = 0; at < text.length; at++)
    state = Math.imul(state ^ text.charCodeAt(at), 0x1000193);
  return (state ^ (state >>> 15)) >>> 0;
}
