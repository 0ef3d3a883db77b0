openapi: 3.1.0
info: { title: Bakery, version: '1' }
paths:
  /desserts:
    get:
      operationId: listDesserts
      parameters:
        - { name: size, in: query, schema: { type: integer } }
      responses:
        '200':
          description: A page
          content:
            application/json:
              schema:
                type: object
                required: [items, next]
                properties:
                  items: { type: array, items: { $ref: '#/components/schemas/Dessert' } }
                  next: { type: [string, 'null'] }
    post:
      operationId: createDessert
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: '#/components/schemas/DessertInput' } } }
      responses:
        '200': { $ref: '#/components/responses/Dessert' }
  /desserts/{id}:
    parameters:
      - { name: id, in: path, required: true, schema: { type: string } }
    get:
      operationId: getDessert
      responses:
        '200': { $ref: '#/components/responses/Dessert' }
    patch:
      operationId: updateDessert
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties: { name: { type: string }, price: { type: integer } }
      responses:
        '200': { $ref: '#/components/responses/Dessert' }
    delete:
      operationId: deleteDessert
      responses:
        '204': { description: Deleted }
  /desserts/{dessertId}/reviews:
    post:
      operationId: createReview
      parameters:
        - { name: dessertId, in: path, required: true, schema: { type: string } }
      requestBody: { $ref: '#/components/requestBodies/Review' }
      responses:
        '200': { $ref: '#/components/responses/Review' }
  /reviews/{id}:
    parameters:
      - { name: id, in: path, required: true, schema: { type: string } }
    patch:
      operationId: updateReview
      requestBody: { $ref: '#/components/requestBodies/Review' }
      responses:
        '200': { $ref: '#/components/responses/Review' }
    delete:
      operationId: deleteReview
      responses:
        '204': { description: Deleted }
components:
  requestBodies:
    Review:
      required: true
      content:
        application/json:
          schema: { type: object, required: [text], properties: { text: { type: string } } }
  responses:
    Dessert:
      description: A dessert
      content: { application/json: { schema: { $ref: '#/components/schemas/Dessert' } } }
    Review:
      description: A review
      content: { application/json: { schema: { $ref: '#/components/schemas/Review' } } }
  schemas:
    Dessert:
      type: object
      required: [id, name, price, bakedAt]
      properties:
        id: { type: string }
        name: { type: string }
        price: { type: integer }
        bakedAt: { type: string, format: date-time }
        note: { type: [string, 'null'] }
        reviews: { type: array, items: { $ref: '#/components/schemas/Review' } }
    DessertInput:
      type: object
      required: [name, price, bakedAt]
      properties:
        name: { type: string }
        price: { type: integer }
        bakedAt: { type: string, format: date-time }
    Review:
      type: object
      required: [id, dessertId, text]
      properties:
        id: { type: string }
        dessertId: { type: string }
        text: { type: string }
