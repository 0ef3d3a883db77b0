import { Repeater } from 'graphql-yoga';
import type { Services } from '../container.js';
import type { Database, ProfileRow, SignedReviewRow } from '../generated/index.js';
import type { ReviewChanges, ReviewInput } from '../generated/resolver-types.js';
import { asUuid, checkedText, refuse, refuseChange, withoutLinks } from './refusals.js';

export class Reviews {
  readonly #queries: Database['reviewQueries'];

  constructor({ db }: Pick<Services, 'db'>) {
    this.#queries = db.reviewQueries;
  }

  async create(
    author: ProfileRow,
    dessertId: string,
    input: ReviewInput,
  ): Promise<SignedReviewRow> {
    const ids = { dessertId: asUuid(dessertId), authorId: author.id };
    const [created] = await this.#queries.insert({
      ...ids,
      rating: checkedRating(input.rating),
      text: checkedReview(input.text),
    });
    return {
      ...(created ?? refuse('NOT_FOUND', 'There is no such dessert.')),
      authorName: author.name,
    };
  }

  async update(author: ProfileRow, id: string, input: ReviewChanges): Promise<SignedReviewRow> {
    const ids = { id: asUuid(id), authorId: author.id };
    const [updated] = await this.#queries.update({
      ...ids,
      rating: input.rating == null ? null : checkedRating(input.rating),
      text: input.text == null ? null : checkedReview(input.text),
    });
    return { ...(updated ?? (await this.#refuse(id))), authorName: author.name };
  }

  async remove(author: ProfileRow, id: string): Promise<boolean> {
    const { changes } = await this.#queries.remove({ id: asUuid(id), authorId: author.id });
    return changes > 0 || this.#refuse(id);
  }

  /** The reviews now, and again after each commit that changes them, in any instance. */
  follow(dessertId: string): AsyncIterable<{ reviews: SignedReviewRow[] }> {
    const query = this.#queries.selectForDesserts({ dessertIds: [asUuid(dessertId)] });
    return new Repeater(async (push, stopped) => {
      // A read that fails is tried again once the database is back.
      const stop = query.watch((reviews) => void push({ reviews }), console.error);
      await stopped;
      stop();
    });
  }

  async #refuse(id: string): Promise<never> {
    return refuseChange('review', await this.#queries.selectById({ id: asUuid(id) }).oneOrNull());
  }
}

function checkedRating(rating: number): number {
  return rating >= 1 && rating <= 5 ? rating : refuse('BAD_USER_INPUT', 'A rating is from 1 to 5.');
}

function checkedReview(text: string): string {
  return withoutLinks('Reviews', checkedText('A review', text, 2000));
}
