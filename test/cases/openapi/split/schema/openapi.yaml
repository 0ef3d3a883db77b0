openapi: 3.0.3
info: { title: Split, version: '1' }
paths:
  /books/{id}:
    $ref: paths/book.yaml
  /invoices:
    get:
      $ref: './paths/all invoices.json'
components:
  schemas:
    Volume:
      $ref: models/book.yaml
