openapi: 3.1.0
paths:
  /pets:
    get: { operationId: listPets, tags: [pets] }
