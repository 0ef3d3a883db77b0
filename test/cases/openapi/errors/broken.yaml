openapi: 3.0.3
info: { title: Broken, version: '1' }
paths:
  pets: {}
  /pets:
    gte:
      responses: {}
    get:
      security: [{ tokn: [] }]
      parameters:
        - { name: page, in: qeury }
        - { in: query }
        - { name: tags, in: query, style: pipeDelimeted }
      responses:
        ok: { description: Fine. }
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Pte'
components:
  securitySchemes:
    token: { type: http, scheme: bearer }
  schemas:
    Pet:
      properties:
        name: { type: strng }
        age: integer
        owner: { $ref: 'people.yaml#/Owner' }
        toy: { $ref: 'https://toys.example/toy.yaml' }
        vet:
          $ref: #/components/schemas/Vet
    Chicken: { $ref: '#/components/schemas/Egg' }
    Egg: { allOf: [{ $ref: '#/components/schemas/Chicken' }] }
