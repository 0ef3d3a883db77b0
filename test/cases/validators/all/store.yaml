openapi: 3.1.0
info: { title: Store, version: '1' }
paths:
  /orders:
    get:
      operationId: list_orders
      responses:
        '200':
          description: Orders, all at once or as they come.
          content:
            application/json: { schema: { type: array, items: { $ref: '#/components/schemas/Order' } } }
            text/event-stream: { schema: { $ref: '#/components/schemas/Order' } }
    post:
      operationId: addOrder
      requestBody:
        content:
          multipart/form-data: { schema: { $ref: '#/components/schemas/Order' } }
      responses:
        '204': { description: Added. }
components:
  schemas:
    Order:
      description: What a customer asked for.
      type: object
      required: [id]
      properties:
        id: { type: integer, minimum: 1, readOnly: true }
        code: { type: string, pattern: '^[A-Z]{2}/\d+$', maxLength: 8 }
        legacy: { type: string, pattern: '\A(?i)x\z' }
        placed: { type: string, format: date-time }
        weight: { type: [number, 'null'], exclusiveMinimum: 0 }
        receipt: { type: string, format: binary }
        payment: { $ref: '#/components/schemas/Payment' }
        contact: { $ref: '#/components/schemas/Contact' }
        box: { $ref: '#/components/schemas/Box' }
        counts: { type: object, additionalProperties: { type: integer } }
    Payment:
      oneOf:
        - $ref: '#/components/schemas/Card'
        - { required: [kind], properties: { kind: { const: cash } } }
    Card:
      required: [kind, last4]
      properties: { kind: { const: card }, last4: { type: string } }
    Contact:
      anyOf:
        - { required: [phone], properties: { phone: { type: string } } }
        - { required: [email], properties: { email: { type: string, format: email } } }
    Box:
      properties:
        size: { enum: [s, m] }
        boxes: { type: array, maxItems: 2, items: { $ref: '#/components/schemas/Box' } }
