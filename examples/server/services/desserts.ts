import type { Services } from '../container.js';
import type { Database, DessertRow, ProfileRow } from '../generated/index.js';
import type { DessertChanges, DessertInput } from '../generated/resolver-types.js';
import { asUuid, checkedText, refuse, refuseChange, withoutLinks } from './refusals.js';

const LARGEST_PAGE = 100;

interface Page {
  items: DessertRow[];
  total: number;
  nextPage: number | null;
}

interface Menu {
  items: DessertRow[];
  nextCursor: string | null;
}

export class Desserts {
  readonly #queries: Database['dessertQueries'];

  constructor({ db }: Pick<Services, 'db'>) {
    this.#queries = db.dessertQueries;
  }

  async page(page: number, size: number): Promise<Page> {
    if (page < 1 || size < 1 || size > LARGEST_PAGE) {
      refuse('BAD_USER_INPUT', `Pages count from 1, and hold from 1 to ${LARGEST_PAGE} desserts.`);
    }
    const [items, { total }] = await Promise.all([
      this.#queries.selectPage({ limit: size, offset: (page - 1) * size }).all(),
      this.#queries.count().one(),
    ]);
    return { items, total, nextPage: page * size < total ? page + 1 : null };
  }

  /** A cursor is the position of the last dessert given, so it outlasts that dessert. */
  async menu(first: number, after: string | null): Promise<Menu> {
    if (first < 1 || first > LARGEST_PAGE) {
      refuse('BAD_USER_INPUT', `A page holds from 1 to ${LARGEST_PAGE} desserts.`);
    }
    if (after !== null && !/^\d{1,18}$/.test(after))
      refuse('BAD_USER_INPUT', 'That is not a cursor.');
    const position = after === null ? null : BigInt(after);
    const rows = await this.#queries.selectBefore({ position, limit: first + 1 }).all();
    const items = rows.slice(0, first);
    return { items, nextCursor: rows.length > first ? String(items.at(-1)?.position) : null };
  }

  findAll(ids: readonly string[]): Promise<DessertRow[]> {
    return this.#queries.selectByIds({ ids: ids.map(asUuid) }).all();
  }

  find(id: string): Promise<DessertRow | null> {
    return this.#queries.selectById({ id: asUuid(id) }).oneOrNull();
  }

  async create(owner: ProfileRow, input: DessertInput): Promise<DessertRow> {
    const [created] = await this.#queries.insert({
      ownerId: owner.id,
      name: checkedName(input.name),
      description: checkedDescription(input.description),
      imageUrl: checkedImage(input.imageUrl),
    });
    if (created === undefined) throw new Error('The insert gave no row.');
    return created;
  }

  async update(owner: ProfileRow, id: string, input: DessertChanges): Promise<DessertRow> {
    const { name, description, imageUrl } = input;
    const [updated] = await this.#queries.update({
      id: asUuid(id),
      ownerId: owner.id,
      name: name == null ? null : checkedName(name),
      description: description == null ? null : checkedDescription(description),
      keepsImage: imageUrl === undefined,
      imageUrl: checkedImage(imageUrl),
    });
    return updated ?? refuseChange('dessert', await this.find(id));
  }

  async remove(owner: ProfileRow, id: string): Promise<boolean> {
    const { changes } = await this.#queries.remove({ id: asUuid(id), ownerId: owner.id });
    return changes > 0 || refuseChange('dessert', await this.find(id));
  }
}

function checkedName(name: string): string {
  return checkedText('A name', name, 100);
}

function checkedDescription(description: string): string {
  return withoutLinks('Descriptions', checkedText('A description', description, 2000, 0));
}

function checkedImage(url: string | null | undefined): string | null {
  return checkedText('The address of an image', url ?? '', 2000, 0) || null;
}
