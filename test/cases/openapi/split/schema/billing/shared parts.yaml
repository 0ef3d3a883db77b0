fields:
  address: { $ref: '#/postal~1address' }
postal/address: { type: string }
