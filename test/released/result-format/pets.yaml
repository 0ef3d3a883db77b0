openapi: 3.1.0
info: { title: Pets, version: '1' }
paths:
  /pets:
    get:
      operationId: listPets
      parameters:
        - { name: size, in: query, schema: { type: integer } }
        - { name: description, in: query, allowReserved: true, schema: { type: string } }
        - name: tags
          in: query
          style: pipeDelimited
          explode: true
          schema: { type: array, items: { type: string } }
      responses:
        '200':
          description: ''
          content:
            application/json:
              schema:
                type: object
                required: [items]
                properties:
                  items: { type: array, items: { $ref: '#/components/schemas/Pet' } }
                  next: { type: [string, 'null'], format: uri }
                  counts: { type: array, maxItems: 3, items: { type: integer, format: int64 } }
                  weight: { type: number, maximum: 9, exclusiveMinimum: 0 }
                  height: { type: number, minimum: 1, exclusiveMaximum: 9 }
                  code: { allOf: [{ type: string, maxLength: 4 }, { pattern: '^a' }] }
                  old: { type: boolean, deprecated: true, default: true }
                  older: { allOf: [{ type: boolean, default: true }], deprecated: true }
                  stamp: { readOnly: true }
                  labels: { type: object, additionalProperties: { enum: [a, 1, true] } }
                  one: &one
                    allOf:
                      - $ref: '#/components/schemas/Named'
                      - properties: { more: { type: string } }
                  either: { oneOf: [*one, { type: string }] }
    post:
      operationId: addPhoto
      requestBody:
        content:
          multipart/form-data:
            schema: { type: object, properties: { photo: { type: string, format: binary } } }
            encoding: { photo: { contentType: image/png } }
      responses:
        '204': { description: '' }
  /photo:
    get:
      operationId: getPhoto
      responses:
        '200': { description: '', content: { image/png: {} } }
  /shelter:
    get:
      operationId: getShelter
      responses:
        '200':
          description: ''
          content: { application/json: { schema: { $ref: '#/components/schemas/Shelter' } } }
components:
  schemas:
    Named: { type: object, required: [name], properties: { name: { type: string, minLength: 1 } } }
    Pet:
      allOf:
        - $ref: '#/components/schemas/Named'
        - required: [id]
          properties: { id: { type: integer, minimum: 1 }, age: { type: integer } }
    Toy: { type: object, required: [kind], properties: { kind: { const: toy } } }
    Bed: { type: object, required: [kind], properties: { kind: { const: bed } } }
    Shelter:
      type: object
      properties:
        branches: { type: array, items: { $ref: '#/components/schemas/Shelter' } }
        byName: { type: object, additionalProperties: { $ref: '#/components/schemas/Pet' } }
        gear: { oneOf: [$ref: '#/components/schemas/Toy', $ref: '#/components/schemas/Bed'] }
        found:
          oneOf:
            - $ref: '#/components/schemas/Pet'
            - $ref: '#/components/schemas/Toy'
            - { type: array, items: { $ref: '#/components/schemas/Pet' } }
