openapi: 3.1.0
info: { title: Zoo, version: '1' }
paths:
  /keepers:
    post:
      operationId: hireKeeper
      requestBody:
        required: true
        content:
          application/json: { schema: { $ref: '#/components/schemas/Team' } }
      responses:
        '201':
          description: Hired.
          content:
            application/json: { schema: { $ref: '#/components/schemas/Team' } }
  /sessions:
    post:
      operationId: signIn
      requestBody:
        required: true
        content:
          application/json: { schema: { $ref: '#/components/schemas/Login' } }
      responses:
        '204': { description: Signed in. }
components:
  schemas:
    Keeper:
      type: object
      required: [id, name, password]
      properties:
        id: { type: integer, readOnly: true }
        name: { type: string, description: As on the badge., minLength: 1 }
        password: { type: string, writeOnly: true }
        shift: { type: string, enum: [day, night], default: day }
        pager: { type: string, deprecated: true }
    Team:
      type: object
      required: [keepers]
      properties:
        keepers: { type: array, items: { $ref: '#/components/schemas/Keeper' } }
    Login:
      type: object
      required: [password]
      properties:
        password: { type: string, writeOnly: true }
    Named:
      type: object
      required: [name]
      properties:
        name: { type: string }
        nickname: { type: string }
    Aged:
      type: object
      properties:
        age: { type: integer, minimum: 0, maximum: 200 }
    Resident:
      allOf:
        - $ref: '#/components/schemas/Named'
        - $ref: '#/components/schemas/Aged'
        - required: [nickname]
          properties:
            cage: { type: string }
    Cat:
      type: object
      required: [kind, lives]
      properties:
        kind: { type: string }
        lives: { type: integer }
    Dog:
      type: object
      required: [kind, bark]
      properties:
        kind: { const: dog }
        bark: { type: string }
    Pet:
      oneOf:
        - $ref: '#/components/schemas/Cat'
        - $ref: '#/components/schemas/Dog'
      discriminator:
        propertyName: kind
        mapping: { cat: '#/components/schemas/Cat', dog: Dog }
    Vehicle:
      type: object
      required: [type]
      properties:
        type: { type: string }
      discriminator: { propertyName: type }
    Van:
      allOf:
        - $ref: '#/components/schemas/Vehicle'
        - properties:
            doors: { type: integer }
    CampVan:
      allOf:
        - $ref: '#/components/schemas/Van'
    Meal:
      type: object
      required: [course]
      properties:
        course: { type: string }
      oneOf:
        - $ref: '#/components/schemas/Hay'
        - $ref: '#/components/schemas/Fish'
      discriminator: { propertyName: course }
    Hay:
      allOf:
        - $ref: '#/components/schemas/Meal'
        - properties:
            bales: { type: integer }
    Fish:
      allOf:
        - $ref: '#/components/schemas/Meal'
    Contact:
      type: object
      properties:
        phone: { type: string }
        email: { type: string, format: email }
      anyOf:
        - required: [phone]
        - required: [email]
    Tree:
      type: object
      required: [children]
      properties:
        children: { type: array, items: { $ref: '#/components/schemas/Tree' } }
        graft:
          allOf:
            - $ref: '#/components/schemas/Tree'
            - properties:
                donor: { type: string }
    Json:
      anyOf:
        - type: [string, number, boolean, 'null']
        - { type: array, items: { $ref: '#/components/schemas/Json' } }
        - { type: object, additionalProperties: { $ref: '#/components/schemas/Json' } }
    Left:
      oneOf: [{ type: string }, { $ref: '#/components/schemas/Right' }]
    Right:
      oneOf: [{ type: number }, { $ref: '#/components/schemas/Left' }]
    Nulls:
      type: object
      required: [listed, flagged, wrapped, either, only, among]
      properties:
        listed: { type: [string, 'null'] }
        flagged: { type: string, nullable: true }
        wrapped: { nullable: true, allOf: [{ $ref: '#/components/schemas/Named' }] }
        either: { anyOf: [{ $ref: '#/components/schemas/Named' }, { type: 'null' }] }
        only: { type: 'null' }
        among: { enum: [a, 1, true, null] }
    Counts: { type: object, additionalProperties: { type: integer } }
    Labelled:
      type: object
      required: [label]
      properties:
        label: { type: string }
      additionalProperties: { type: number }
    Anything: { type: object }
    Nothing: { type: object, additionalProperties: false }
    Version: { type: string, enum: [1.10, 2.0, no, 2024-01-01] }
    Size:
      type: integer
      oneOf: [{ const: 1, title: Small }, { const: 2, title: Large }]
    Point:
      type: array
      prefixItems: [{ type: number }, { type: string }]
      items: false
    Anchored: { $ref: '#tag' }
    Tag: { $anchor: tag, type: string, pattern: '^[a-z/]+$' }
