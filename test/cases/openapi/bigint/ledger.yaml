openapi: 3.1.0
info: { title: Ledger, version: '1' }
paths:
  /accounts/{id}:
    put:
      operationId: putAccount
      parameters:
        - { name: id, in: path, required: true, schema: { type: integer, format: int64 } }
        - { name: after, in: query, schema: { type: integer, format: int64 } }
      requestBody:
        content:
          application/json: { schema: { $ref: '#/components/schemas/Account' } }
      responses:
        '200':
          description: The account.
          content:
            application/json: { schema: { $ref: '#/components/schemas/Account' } }
        '409':
          description: Another account.
          content:
            application/json: { schema: { $ref: '#/components/schemas/Account' } }
components:
  schemas:
    Account:
      type: object
      required: [id]
      properties:
        id: { type: integer, format: int64 }
        label: { type: string }
        rank: { type: integer, format: int32 }
        parent: { anyOf: [{ $ref: '#/components/schemas/Account' }, { type: 'null' }] }
        totals:
          type: object
          properties: { rate: { type: number } }
          additionalProperties: { type: integer, format: int64 }
        entries:
          type: array
          items:
            oneOf:
              - required: [kind, amount]
                properties: { kind: { const: cents }, amount: { type: integer, format: int64 } }
              - required: [kind, amount]
                properties: { kind: { const: share }, amount: { type: number } }
