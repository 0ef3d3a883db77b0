export const BAKED_AT = '2024-05-01T10:00:00.000Z';

/** The server's data and its operations, whichever protocol asks. */
export class Bakery {
  desserts = new Map();
  reviews = new Map();
  /** Every write that took effect, in order. */
  applied: string[] = [];
  #lastId = 0;

  seed(...names: string[]) {
    for (const name of names)
      this.desserts.set(name, { id: name, name, price: 1, bakedAt: BAKED_AT, note: null });
  }

  whole(dessert) {
    const reviews = [...this.reviews.values()].filter(({ dessertId }) => dessertId === dessert.id);
    return {
      ...dessert,
      reviews: reviews.map((review) => ({ ...review })),
      tags: [{ label: 'sweet' }],
    };
  }

  slice(start: number, size = Infinity) {
    return [...this.desserts.values()]
      .slice(start, start + size)
      .map((dessert) => this.whole(dessert));
  }

  #existing(rows: Map<string, object>, id: string) {
    if (!rows.has(id)) throw Object.assign(new Error(`There is no ${id}.`), { status: 404 });
    return rows.get(id);
  }

  #apply(description: string) {
    if (description.includes('bad'))
      throw Object.assign(new Error('Not allowed.'), { status: 422 });
    this.applied.push(description);
  }

  getDessert({ id }) {
    return this.whole(this.#existing(this.desserts, id));
  }

  createDessert({ input }) {
    this.#apply(`createDessert ${input.name}`);
    const id = `d${++this.#lastId}`;
    return this.desserts.set(id, { id, note: null, ...input }).get(id);
  }

  updateDessert({ id, input }) {
    const dessert = this.#existing(this.desserts, id);
    this.#apply(`updateDessert ${id} ${Object.values(input).join(' ')}`);
    return Object.assign(dessert, input);
  }

  deleteDessert({ id }) {
    const { name } = this.#existing(this.desserts, id);
    if (name.includes('locked')) this.#apply('bad');
    this.#apply(`deleteDessert ${id}`);
    for (const review of this.whole({ id }).reviews) this.reviews.delete(review.id);
    return this.desserts.delete(id);
  }

  createReview({ dessertId, text }) {
    this.#existing(this.desserts, dessertId);
    this.#apply(`createReview ${dessertId} ${text}`);
    const id = String(++this.#lastId);
    return this.reviews.set(id, { id, dessertId, text }).get(id);
  }

  updateReview({ id, text }) {
    const review = this.#existing(this.reviews, id);
    this.#apply(`updateReview ${id} ${text}`);
    return Object.assign(review, { text });
  }

  deleteReview({ id }) {
    if (this.#existing(this.reviews, id).text.includes('locked')) this.#apply('bad');
    this.#apply(`deleteReview ${id}`);
    return this.reviews.delete(id);
  }
}
