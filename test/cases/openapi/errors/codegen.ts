export default {
  apis: {
    broken: { openapi: 'broken.yaml' },
    json: { openapi: 'broken.json' },
    comma: { openapi: 'comma.json' },
    unclosed: { openapi: 'unclosed.yaml' },
    other: { openapi: 'other.yaml' },
    absent: { openapi: 'absent.yaml' },
    filtered: { openapi: 'fine.yaml', include: ['lstPets', 'pets'], exclude: '/admin/*' },
  },
};
