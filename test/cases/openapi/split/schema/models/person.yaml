type: object
properties:
  books: { type: array, items: { $ref: ./book.yaml } }
