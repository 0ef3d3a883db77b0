get:
  operationId: getBook
  parameters:
    - name: id
      in: path
      required: true
      schema: { $ref: '../models/book.yaml#/properties/id' }
  responses:
    200:
      description: A book.
      content:
        application/json:
          schema: { $ref: '../openapi.yaml#/components/schemas/Volume' }
