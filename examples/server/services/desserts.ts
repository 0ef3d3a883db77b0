import type { Services } from '../container.js';
import type { Database, DessertRow, ProfileRow } from '../generated/index.js';
import type { DessertInput } from '../generated/resolver-types.js';
import { asUuid, checkedText, refuse, refuseChange } from './refusals.js';

const LARGEST_PAGE = 100;

interface Page {
  items: DessertRow[];
  total: number;
  nextPage: number | null;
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

  find(id: string): Promise<DessertRow | null> {
    return this.#queries.selectById({ id: asUuid(id) }).oneOrNull();
  }

  async create(owner: ProfileRow, input: DessertInput): Promise<DessertRow> {
    const [created] = await this.#queries.insert({ ownerId: owner.id, ...checked(input) });
    if (created === undefined) throw new Error('The insert gave no row.');
    return created;
  }

  async update(owner: ProfileRow, id: string, input: DessertInput): Promise<DessertRow> {
    const [updated] = await this.#queries.update({
      id: asUuid(id),
      ownerId: owner.id,
      keepsImage: input.imageUrl === undefined,
      ...checked(input),
    });
    return updated ?? refuseChange('dessert', await this.find(id));
  }

  async remove(owner: ProfileRow, id: string): Promise<boolean> {
    const { changes } = await this.#queries.remove({ id: asUuid(id), ownerId: owner.id });
    return changes > 0 || refuseChange('dessert', await this.find(id));
  }
}

function checked(input: DessertInput): Pick<DessertRow, 'name' | 'description' | 'imageUrl'> {
  return {
    name: checkedText('A name', input.name, 100),
    description: checkedText('A description', input.description, 2000, 0),
    imageUrl: checkedText('The address of an image', input.imageUrl ?? '', 2000, 0) || null,
  };
}
