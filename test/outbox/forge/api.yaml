openapi: 3.0.3
info: { title: Forge, version: '1' }
paths:
  /repos/{repo}/issues:
    parameters: [&repo { name: repo, in: path, required: true, schema: { type: string } }]
    get:
      operationId: issues
      parameters: [{ name: since, in: query, schema: { type: integer } }]
      responses:
        '200':
          description: The issues
          content:
            {
              application/json:
                { schema: { type: array, items: &Issue { $ref: '#/components/schemas/Issue' } } },
            }
    post:
      operationId: addIssue
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [title, mark]
              properties:
                title: { type: string }
                mark: { type: string }
                labels: { type: array, items: { type: integer } }
      responses:
        {
          '201':
            &issue { description: The issue, content: { application/json: { schema: *Issue } } },
        }
  /repos/{repo}/issues/{index}:
    parameters: [*repo, &index { name: index, in: path, required: true, schema: { type: integer } }]
    get:
      operationId: issue
      responses: { '200': *issue }
    patch:
      operationId: editIssue
      requestBody:
        required: true
        content:
          {
            application/json:
              {
                schema:
                  { type: object, properties: { title: { type: string }, note: { type: string } } },
              },
          }
      responses: { '200': *issue }
    delete:
      operationId: removeIssue
      parameters: [&note { name: note, in: query, schema: { type: string } }]
      responses: { '204': { description: Deleted } }
  /issues/{id}/comments:
    post:
      operationId: addComment
      parameters: [{ name: id, in: path, required: true, schema: { type: integer } }]
      requestBody:
        required: true
        content:
          {
            application/json:
              {
                schema:
                  {
                    type: object,
                    required: [text],
                    properties: { text: { type: string }, note: { type: string } },
                  },
              },
          }
      responses:
        '201':
          {
            description: The comment,
            content:
              { application/json: { schema: &Comment { $ref: '#/components/schemas/Comment' } } },
          }
  /comments:
    get:
      operationId: comments
      responses:
        '200':
          {
            description: The comments,
            content: { application/json: { schema: { type: array, items: *Comment } } },
          }
  /labels:
    get:
      operationId: labels
      responses:
        '200':
          description: The labels
          content:
            {
              application/json:
                { schema: { type: array, items: &Label { $ref: '#/components/schemas/Label' } } },
            }
    post:
      operationId: addLabel
      requestBody: &name
        required: true
        content:
          {
            application/json:
              {
                schema:
                  {
                    type: object,
                    required: [name],
                    properties: { name: { type: string }, note: { type: string } },
                  },
              },
          }
      responses:
        {
          '201':
            &label { description: The label, content: { application/json: { schema: *Label } } },
        }
  /labels/{label}:
    parameters: [{ name: label, in: path, required: true, schema: { type: string } }]
    put:
      operationId: editLabel
      requestBody: *name
      responses: { '200': *label }
    delete:
      operationId: removeLabel
      parameters: [*note]
      responses: { '204': { description: Deleted } }
components:
  schemas:
    Issue:
      type: object
      required: [id, repo, number, title, mark, version, isDeleted, labels]
      properties:
        id: { type: integer }
        repo: { type: string }
        number: { type: integer }
        title: { type: string }
        mark: { type: string }
        version: { type: integer }
        isDeleted: { type: boolean }
        labels: { type: array, items: { $ref: '#/components/schemas/LabelRef' } }
    LabelRef: { type: object, required: [id], properties: { id: { type: integer } } }
    Comment:
      type: object
      required: [id, issueId, text]
      properties: { id: { type: integer }, issueId: { type: integer }, text: { type: string } }
    Label:
      {
        type: object,
        required: [id, name],
        properties: { id: { type: integer }, name: { type: string } },
      }
