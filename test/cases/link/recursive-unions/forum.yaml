openapi: 3.1.0
info: { title: Forum, version: '1' }
paths:
  /threads/{threadId}/comments:
    parameters:
      - { name: threadId, in: path, required: true, schema: { type: integer } }
    get:
      operationId: listComments
      responses:
        '200':
          description: The comments, each with its replies
          content: { application/json: { schema: { type: array, items: { $ref: '#/components/schemas/Comment' } } } }
    post:
      operationId: addComment
      requestBody:
        required: true
        content: { application/json: { schema: { type: object, required: [text], properties: { text: { type: string } } } } }
      responses:
        '201':
          description: The comment
          content: { application/json: { schema: { $ref: '#/components/schemas/Comment' } } }
  /search:
    post:
      operationId: search
      responses:
        '200':
          description: Hits by topic
          content:
            application/json:
              schema:
                type: object
                additionalProperties:
                  oneOf:
                    - $ref: '#/components/schemas/Notice'
                    - $ref: '#/components/schemas/MemberSummary'
                    - { type: array, items: { $ref: '#/components/schemas/Member' } }
                    - type: string
  /avatar:
    get:
      operationId: getAvatar
      responses:
        '200':
          description: An image
          content: { image/png: { schema: { type: string, format: binary } } }
components:
  schemas:
    Comment:
      type: object
      required: [text, author]
      properties:
        id: { type: integer }
        text: { type: string }
        reply_to: { type: [integer, 'null'] }
        author: { $ref: '#/components/schemas/Member' }
        replies: { type: array, items: { $ref: '#/components/schemas/Comment' } }
    Member:
      type: object
      required: [handle, name]
      properties:
        handle: { type: string }
        name: { type: string }
        bio: { type: string }
    MemberSummary:
      type: object
      required: [handle]
      properties:
        handle: { type: string }
        name: { type: string }
    Thread:
      type: object
      required: [id]
      properties:
        id: { type: integer }
    Notice:
      type: object
      required: [message]
      properties:
        message: { type: string }
