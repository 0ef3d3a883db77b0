export { mockClient, sampleOf } from './mock-client.js';
export type { Mock, MockOptions, Recipe } from './recipe.js';
