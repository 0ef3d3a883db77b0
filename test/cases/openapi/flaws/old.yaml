openapi: 3.0
paths:
  /files/{name}:
    parameters: [{ name: nam, in: path, schema: { type: string } }]
    get:
      operationId: 404
      tags: [
        files
      ]
      summary: "A summary that runs
      on at the margin."
      requestBody:
        content:
          application/json: { schema: { type: string } }
    head:
      responses:
        '200':
          headers:
            ETag: { $ref: '#/components/headers/ETag' }
components:
  schemas:
    Base:
      properties:
        id: { type: string, required: true }
        note:
    Derived:
      description: First.
      description: Second.
      allOf:
        - $ref: '#/components/schemas/Base'
        - properties:
            id: { type: integer }
