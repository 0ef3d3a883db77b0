import { defineConfig } from 'tenon-codegen';

const blog = {
  graphql: 'schema.graphql',
  documents: 'operations.graphql',
  scalars: { DateTime: 'Date', Money: './domain.ts#money', Big: 'bigint', Json: 'unknown' },
};

export default defineConfig({
  sql: { files: 'blog.sql', types: { Money: './domain.ts#money' } },
  apis: {
    blog,
    future: { ...blog, futureProof: true },
    pets: { openapi: 'pets.yaml', int64: 'bigint' },
  },
  models: {
    Post: {
      from: 'blog.Post',
      fields: {
        subtitle: { fallback: 'none' },
        cost: 'likes',
        posted_ms: 'postedAt',
        raw: 'place',
        zip: { from: 'place.zip', required: true },
        origin: { value: 'blog' },
        options: { value: { at: 1, description: 2, other: 3 } },
        label: { from: ['title', 'place'], map: './domain.ts#label' },
        likes_id: 'likes',
      },
    },
    Comment: { from: 'blog.Comment', fields: { post_id: { parent: 'Post' } } },
    Author: {
      from: 'blog.Author',
      type: './domain.ts#Author',
      fields: { mood: { values: { GLAD: 1, SAD: 0 } }, initial: './domain.ts#initial' },
    },
    Pet: { from: 'pets.Pet' },
  },
  repositories: {
    blog: {
      post: 'blog.GetPost',
      title: { remote: 'blog.GetTitle', partial: true },
      author: 'blog.GetAuthor',
      place: { remote: 'blog.GetPlace', models: [] },
      placeReversed: { remote: 'blog.GetPlaceReversed', models: [] },
      node: { remote: 'blog.GetNode', models: [] },
      search: { remote: 'blog.Search', models: ['Post'] },
      kinds: 'blog.GetKinds',
      byCursor: { remote: 'blog.GetFeed', paging: { by: 'cursor' } },
      byOffset: { remote: 'blog.GetPage', paging: { by: 'offset' } },
      byPage: { remote: 'blog.GetPage', paging: { by: 'page', firstPage: 0 } },
      futurePost: 'future.GetPost',
      futureNode: 'future.GetNode',
      futureSearch: 'future.Search',
      like: { remote: 'blog.Like', kind: 'read' },
    },
    pets: {
      byUrl: { remote: 'pets.listPets', paging: { by: 'url', items: 'items' } },
      plain: { remote: 'pets.listPets', models: [] },
      shelter: 'pets.getShelter',
      photo: 'pets.getPhoto',
      addPhoto: { remote: 'pets.addPhoto', kind: 'read' },
    },
  },
});
