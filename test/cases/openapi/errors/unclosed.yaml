openapi: 3.1.0
tags: [a, b
paths: {}
