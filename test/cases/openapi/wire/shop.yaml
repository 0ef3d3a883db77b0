openapi: 3.0.3
info: { title: Shop, version: '1' }
servers:
  - url: https://{region}.shop.example/v1
    variables: { region: { default: eu } }
security: [{ token: [] }]
x-shared:
  done: &done { '204': { description: Done. } }
  item: &item
    description: An item.
    content:
      application/json: { schema: { $ref: '#/components/schemas/Item' } }
  problem: &problem
    description: A problem.
    content:
      application/problem+json: { schema: { $ref: '#/components/schemas/Problem' } }
paths:
  /items/{id}:
    parameters:
      - { name: id, in: path, required: true, schema: { oneOf: [{ type: string }, { type: integer }] } }
    get:
      operationId: getItem
      summary: Reads one item.
      responses:
        '200':
          description: An item.
          content:
            application/xml: { schema: { $ref: '#/components/schemas/Item' } }
            application/json: { schema: { $ref: '#/components/schemas/Item' } }
        '404':
          description: Not there.
          content:
            application/json:
              schema:
                type: object
                required: [missing]
                properties: { missing: { type: string } }
        '410': { description: Gone. }
        4XX: *problem
        default:
          description: Anything else.
          content:
            application/json: { schema: { type: object, properties: { trace: { type: integer, format: int64 } } } }
    put:
      operationId: putItem
      deprecated: true
      requestBody:
        required: true
        content:
          application/x-www-form-urlencoded: { schema: { $ref: '#/components/schemas/Item' } }
          application/json: { schema: { $ref: '#/components/schemas/Item' } }
      responses:
        <<: *done
        '200': *item
    patch:
      operationId: patchItem
      requestBody:
        content:
          application/merge-patch+json: { schema: { type: object } }
      responses: *done
  /search:
    get:
      operationId: search
      parameters:
        - { name: q, in: query, schema: { type: string, nullable: true } }
        - { name: tags, in: query, schema: { type: array, items: { type: string } } }
        - { name: ids, in: query, explode: false, schema: { type: array, items: { type: integer } } }
        - { name: near, in: query, allowReserved: true, schema: { type: string } }
        - { name: filter, in: query, style: deepObject, schema: { type: object } }
        - { name: where, in: query, content: { application/json: { schema: { type: object } } } }
        - { name: X-Trace, in: header, required: true, schema: { type: string } }
        - { name: theme, in: cookie, schema: { type: string } }
        - { name: seen, in: cookie, explode: false, schema: { type: array, items: { type: string } } }
      responses: *done
  /orders:
    post:
      operationId: order
      requestBody:
        content:
          application/x-www-form-urlencoded:
            schema:
              type: object
              properties:
                note: { type: string }
                items: { type: array, items: { type: string } }
                sizes: { type: array, items: { type: string } }
                address: { type: object }
                card: { type: object }
            encoding:
              sizes: { style: pipeDelimited }
              card: { style: deepObject, explode: true }
      responses: *done
  /photos:
    post:
      operationId: addPhotos
      requestBody:
        required: true
        content:
          application/json: { schema: { $ref: '#/components/schemas/Album' } }
          multipart/form-data:
            schema: { $ref: '#/components/schemas/Album' }
            encoding:
              cover: { contentType: image/png }
      responses:
        '200':
          description: The album.
          content:
            application/json: { schema: { $ref: '#/components/schemas/Album' } }
    put:
      operationId: putPhoto
      requestBody:
        required: true
        content:
          image/*: {}
      responses: *done
    get:
      operationId: getPhoto
      responses:
        '200':
          description: A photo.
          content:
            image/png: { schema: { type: string, format: binary } }
  /notes:
    post:
      operationId: echoNote
      requestBody:
        required: true
        content:
          text/plain: { schema: { type: string } }
      responses:
        '200':
          description: The note.
          content:
            text/plain: { schema: { type: string } }
  /report:
    get:
      operationId: getReport
      responses:
        '200':
          description: A report.
          content:
            application/json: { schema: { type: array, items: { $ref: '#/components/schemas/Item' } } }
            text/csv: { schema: { type: string } }
            application/pdf: {}
  /download:
    get:
      operationId: download
      responses:
        '302': { description: Elsewhere. }
  /changes:
    get:
      operationId: watchChanges
      responses:
        '200':
          description: Changes.
          content:
            text/event-stream: { schema: { $ref: '#/components/schemas/Item' } }
        '403': *problem
  /advice:
    post:
      operationId: advise
      responses:
        '200':
          description: Advice, whole or word by word.
          content:
            application/json: { schema: { type: string } }
            text/event-stream: {}
  /public: { get: { operationId: open, security: [], responses: *done } }
  /basic: { get: { operationId: byPassword, security: [{ password: [] }], responses: *done } }
  /keys: { get: { operationId: byKeys, security: [{ headerKey: [], queryKey: [] }, { cookieKey: [] }], responses: *done } }
components:
  securitySchemes:
    token: { type: http, scheme: Bearer }
    password: { type: http, scheme: basic }
    headerKey: { type: apiKey, in: header, name: X-Key }
    queryKey: { type: apiKey, in: query, name: key }
    cookieKey: { type: apiKey, in: cookie, name: session }
  schemas:
    Item:
      type: object
      required: [id]
      properties:
        id: { type: integer, format: int64 }
        name: { type: string }
        stock: { type: integer }
        mass: { type: number }
        parts: { type: array, items: { $ref: '#/components/schemas/Item' } }
    Album:
      type: object
      properties:
        title: { type: string }
        tags: { type: array, items: { type: string } }
        place: { type: object }
        cover: { type: string, format: binary }
        photos: { type: array, items: { type: string, format: binary } }
    Problem:
      type: object
      required: [title]
      properties:
        title: { type: string }
