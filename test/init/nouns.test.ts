import { expect, test } from 'vitest';
import { plural, singular } from '../../generators/draft/guess/nouns.js';

test.each([
  ['dessert', 'desserts'],
  ['cache', 'caches'],
  ['person', 'people'],
  ['salesPerson', 'salesPeople'],
  ['orderStatus', 'orderStatuses'],
  ['address', 'addresses'],
  ['category', 'categories'],
  ['movie', 'movies'],
  ['cookie', 'cookies'],
  ['popQuiz', 'popQuizzes'],
  ['jsonSchema', 'jsonSchemas'],
  ['sku', 'skus'],
  ['news', 'news'],
  ['tvSeries', 'tvSeries'],
  ['userDTO', 'userDTOs'],
  ['itemV2', 'itemV2s'],
])('the plural of %s is %s', (one, many) => {
  expect([plural(one), plural(many)]).toEqual([many, many]);
  expect([singular(one), singular(many)]).toEqual([one, one]);
});
