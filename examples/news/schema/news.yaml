openapi: 3.1.0
info:
  title: Space news
  version: 1.0.0
  description: Invented articles about invented missions.
paths:
  /articles:
    get:
      operationId: listArticles
      summary: Articles, newest first.
      parameters:
        - name: limit
          in: query
          schema: { type: integer, minimum: 1, maximum: 50, default: 10 }
        - name: before
          in: query
          description: Gives only articles older than the one with this id.
          schema: { type: integer }
      responses:
        '200':
          description: One page.
          content:
            application/json:
              schema: { $ref: '#/components/schemas/ArticlePage' }
        default: { $ref: '#/components/responses/Problem' }
  /articles/{id}:
    get:
      operationId: getArticle
      summary: One article.
      parameters:
        - name: id
          in: path
          required: true
          schema: { type: integer }
      responses:
        '200':
          description: The article.
          content:
            application/json:
              schema: { $ref: '#/components/schemas/Article' }
        default: { $ref: '#/components/responses/Problem' }
components:
  responses:
    Problem:
      description: A failure.
      content:
        application/json:
          schema:
            type: object
            required: [detail]
            properties:
              detail: { type: string }
  schemas:
    ArticlePage:
      type: object
      required: [next, results]
      properties:
        next:
          type: [string, 'null']
          description: The address of the next page; null on the last.
        results:
          type: array
          items: { $ref: '#/components/schemas/Article' }
    Article:
      type: object
      required: [id, title, summary, body, topic, source, published_at]
      properties:
        id: { type: integer }
        title: { type: string }
        summary: { type: string }
        body:
          type: string
          description: Plain text, with an empty line between paragraphs.
        topic:
          type: string
          enum: [launch, moon, mars, planets, astronomy]
        source:
          type: object
          required: [name]
          properties:
            name: { type: string }
        published_at: { type: string, format: date-time }
