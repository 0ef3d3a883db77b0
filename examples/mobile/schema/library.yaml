openapi: 3.1.0
info:
  title: Library
  version: 1.0.0
  description: One person's reading list.
paths:
  /books:
    get:
      operationId: listBooks
      summary: Every book, oldest first.
      responses:
        '200':
          description: The books.
          content:
            application/json:
              schema:
                type: array
                items: { $ref: '#/components/schemas/Book' }
    post:
      operationId: createBook
      requestBody:
        required: true
        content:
          application/json:
            schema: { $ref: '#/components/schemas/NewBook' }
      responses:
        '201': { $ref: '#/components/responses/Book' }
        default: { $ref: '#/components/responses/Problem' }
  /books/{id}:
    parameters:
      - name: id
        in: path
        required: true
        schema: { type: string }
    get:
      operationId: getBook
      responses:
        '200': { $ref: '#/components/responses/Book' }
        default: { $ref: '#/components/responses/Problem' }
    patch:
      operationId: updateBook
      requestBody:
        required: true
        content:
          application/json:
            schema: { $ref: '#/components/schemas/BookChanges' }
      responses:
        '200': { $ref: '#/components/responses/Book' }
        default: { $ref: '#/components/responses/Problem' }
    delete:
      operationId: deleteBook
      responses:
        '204':
          description: The book is gone.
        default: { $ref: '#/components/responses/Problem' }
components:
  responses:
    Book:
      description: The book.
      content:
        application/json:
          schema: { $ref: '#/components/schemas/Book' }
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
    Book:
      type: object
      required: [id, title, notes, finished]
      properties:
        id: { type: string }
        title: { type: string }
        notes: { type: string }
        finished: { type: boolean }
    NewBook:
      type: object
      required: [title]
      properties:
        title: { type: string, description: No two books have the same. }
        notes: { type: string, default: '' }
        finished: { type: boolean, default: false }
    BookChanges:
      type: object
      properties:
        notes: { type: string }
        finished: { type: boolean }
