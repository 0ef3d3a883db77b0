type: object
required: [id]
properties:
  id: { type: string }
  author: { $ref: person.yaml }
