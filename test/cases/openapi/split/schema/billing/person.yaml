type: object
properties:
  address: { $ref: 'shared%20parts.yaml#/postal~1address' }
