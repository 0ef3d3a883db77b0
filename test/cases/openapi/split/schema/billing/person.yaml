type: object
properties:
  $ref: 'shared%20parts.yaml#/fields'
