openapi: 3.0.3
info: { title: 'Odd */ names', version: '1' }
x-done: &done { '204': { description: Done. } }
paths:
  /: { get: { responses: *done } }
  /users/{userId}/api-keys:
    get:
      parameters: [{ name: userId, in: path, required: true, schema: { type: string } }]
      responses: *done
  /cats: { get: { operationId: list, responses: *done } }
  /dogs: { get: { operationId: list, responses: *done } }
  /old/user: { get: { operationId: GetUser, responses: *done } }
  /user: { get: { operationId: getUser, responses: *done } }
  /reserved:
    get: { operationId: new, responses: *done }
    put: { operationId: then, responses: *done }
    post: { operationId: constructor, responses: *done }
    patch: { operationId: 2fa/enable, responses: *done }
    delete: { operationId: delete, responses: *done }
    options: { operationId: __proto__, responses: *done }
  /search:
    get:
      operationId: search
      responses:
        '200':
          description: Found.
          content:
            application/json: { schema: { $ref: '#/components/schemas/SearchResult' } }
        '400':
          description: Refused.
          content:
            application/json: { schema: { $ref: '#/components/schemas/Error' } }
  /it's/`${text}`/{__proto__}:
    post:
      operationId: "quote'`${process.exit(1)}`*/"
      description: "Ends */ throw 1; /* a comment, \u2028 // @ts-nocheck"
      parameters:
        - { name: __proto__, in: path, required: true, schema: { type: string } }
        - { name: __proto__, in: query, explode: false, schema: { type: array, items: { type: string } } }
        - { name: constructor, in: query, schema: { type: array, items: { type: string } } }
      responses:
        '200':
          description: Text.
          content:
            application/json: { schema: { $ref: '#/components/schemas/__proto__' } }
components:
  schemas:
    SearchResult: { type: object, properties: { file: { $ref: '#/components/schemas/File' } } }
    Promise: { type: object, properties: { kept: { type: boolean } } }
    File: { type: object, properties: { promise: { $ref: '#/components/schemas/Promise' } } }
    Error: { type: object, properties: { message: { type: string } } }
    Record: { type: object, properties: { none: { type: object, additionalProperties: false } } }
    OddClient: { type: string }
    pet: { type: string }
    Pet: { type: number }
    PET: { type: boolean }
    class: { type: string }
    3d.model: { type: string }
    Page«Größe»: { type: string }
    __proto__:
      type: object
      properties:
        __proto__: { type: integer, format: int64 }
        $ref: { type: string }
        "a'b\"c\\d": { enum: ["it's", '`${x}`', '*/', "line\nbreak"], default: '*/' }
