openapi: 3.1.0
info: { title: News, version: '1' }
paths:
  /articles:
    get:
      operationId: listArticles
      parameters:
        - { name: page, in: query, schema: { type: integer } }
        - { name: tag, in: query, schema: { type: string } }
      responses:
        200:
          description: One page
          content:
            application/json:
              schema:
                required: [items, next]
                properties:
                  items: { type: array, items: { $ref: '#/components/schemas/Article' } }
                  next: { type: [integer, 'null'] }
    post:
      operationId: createArticle
      requestBody:
        required: true
        content:
          application/json:
            schema: { required: [title], properties: { title: { type: string } } }
      responses:
        201: { $ref: '#/components/responses/Article' }
  /articles/{id}:
    parameters:
      - &id { name: id, in: path, required: true, schema: { type: integer, format: int64 } }
    get:
      operationId: getArticle
      responses:
        200: { $ref: '#/components/responses/Article' }
        404:
          description: Gone
          content:
            application/json:
              schema: { required: [reason], properties: { reason: { type: string } } }
  /articles/count:
    get:
      operationId: countArticles
      responses:
        200: { description: As text, content: { text/plain: { schema: { type: string } } } }
  /articles/{id}:archive:
    post:
      operationId: archiveArticle
      parameters: [*id]
      responses: { 204: { description: Done } }
  /health:
    get:
      operationId: health
      responses: { 204: { description: Well } }
  /logo:
    get:
      operationId: getLogo
      responses:
        200: { description: A picture, content: { image/png: {} } }
  /events:
    get:
      operationId: watchArticles
      responses:
        200:
          description: Each new one
          content: { text/event-stream: { schema: { $ref: '#/components/schemas/Article' } } }
components:
  responses:
    Article:
      description: One
      content: { application/json: { schema: { $ref: '#/components/schemas/Article' } } }
  schemas:
    Article:
      required: [id, title, code, words, score, status, filter, tags]
      properties:
        id: { type: integer, format: int64 }
        title: { type: string, maxLength: 20, example: Hello }
        code: { type: string, pattern: '^[A-Z]{2}/\d+$', minLength: 6, example: wrong }
        words: { type: integer, exclusiveMinimum: -3, maximum: -1 }
        score: { type: number, exclusiveMinimum: 0, exclusiveMaximum: 0.001 }
        status: { enum: [draft, published] }
        author: { type: string, format: email, maxLength: 10 }
        posted: { type: string, format: date-time }
        tags: { type: array, minItems: 3, items: { type: string, format: uuid } }
        replies: { type: array, items: { $ref: '#/components/schemas/Article' } }
        filter: { $ref: '#/components/schemas/Filter' }
    Filter:
      oneOf:
        - { required: [not], properties: { not: { $ref: '#/components/schemas/Filter' } } }
        - { required: [word], properties: { word: { type: string } } }
