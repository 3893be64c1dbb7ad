openapi: 3.1.0
info:
  title: Glasshouse API
  version: 1.4.0
  summary: Keep track of the plants in a greenhouse, and of the air around them.
  description: |
    Glasshouse keeps track of the plants in a greenhouse, the care they get and the air around them.
    A small server answers at this address and keeps its data in memory, so **every operation really works**.

    ## Authorization

    Reading needs no credentials. For the rest, press **Authorize** and enter one of these:

    | Scheme | Sent as | Value to try | Allows |
    |---|---|---|---|
    | `apiKey` | `X-API-Key` header | `demo-key` | Adding and changing |
    | `bearer` | `Authorization` header | `demo-token` | Everything, deleting included |

    Errors are [problem details](https://www.rfc-editor.org/rfc/rfc9457), sent as `application/problem+json`.
  license:
    name: MIT OR Apache-2.0
    identifier: MIT OR Apache-2.0
servers:
  - url: /v1
    description: The server that this document came from
tags:
  - name: plants
    description: What grows in the greenhouse.
  - name: care
    description: Watering, feeding and repotting, as a log for each plant.
  - name: climate
    description: Temperature and humidity in each zone.
paths:
  /plants:
    get:
      tags: [plants]
      operationId: listPlants
      summary: List plants
      description: Gives plants in the order in which they were added. Filters combine.
      parameters:
        - name: zone
          in: query
          description: Only plants in this zone.
          schema: { $ref: "#/components/schemas/Zone" }
        - name: label
          in: query
          description: Only plants that have all of these labels.
          schema:
            type: array
            items: { type: string }
        - name: limit
          in: query
          description: The most plants to return.
          schema: { type: integer, minimum: 1, maximum: 100, default: 20 }
      responses:
        "200":
          description: The matching plants.
          headers:
            X-Total-Count:
              description: How many plants match, whatever the limit.
              schema: { type: integer }
          content:
            application/json:
              schema:
                type: array
                items: { $ref: "#/components/schemas/Plant" }
        "422": { $ref: "#/components/responses/Invalid" }
    post:
      tags: [plants]
      operationId: addPlant
      summary: Add a plant
      security: [{ apiKey: [] }, { bearer: [] }]
      requestBody:
        required: true
        content:
          application/json:
            schema: { $ref: "#/components/schemas/Plant" }
            examples:
              herb:
                summary: A kitchen herb
                value: { name: Thai basil, species: Ocimum basilicum, zone: temperate, labels: [edible] }
              cactus:
                summary: A cactus
                value: { name: Golden barrel, species: Kroenleinia grusonii, zone: arid, heightCm: 18 }
      responses:
        "201":
          description: The plant, with its new id.
          headers:
            Location:
              description: Where to read the plant.
              schema: { type: string, format: uri-reference }
          content:
            application/json:
              schema: { $ref: "#/components/schemas/Plant" }
          links:
            readPlant:
              operationId: getPlant
              parameters: { plantId: $response.body#/id }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "422": { $ref: "#/components/responses/Invalid" }
  /plants/{plantId}:
    parameters:
      - $ref: "#/components/parameters/PlantId"
    get:
      tags: [plants]
      operationId: getPlant
      summary: Read a plant
      responses:
        "200": { $ref: "#/components/responses/Plant" }
        "404": { $ref: "#/components/responses/NotFound" }
    patch:
      tags: [plants]
      operationId: updatePlant
      summary: Change a plant
      description: Fields that the body leaves out keep their values.
      security: [{ apiKey: [] }, { bearer: [] }]
      requestBody:
        required: true
        content:
          application/json:
            schema: { $ref: "#/components/schemas/PlantFields" }
            example: { zone: temperate, heightCm: 96.5 }
      responses:
        "200": { $ref: "#/components/responses/Plant" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "404": { $ref: "#/components/responses/NotFound" }
        "422": { $ref: "#/components/responses/Invalid" }
    delete:
      tags: [plants]
      operationId: removePlant
      summary: Remove a plant
      description: Also removes its photo and its care log. An API key is not enough for this.
      security: [{ bearer: [] }]
      responses:
        "204": { description: The plant is gone. }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "404": { $ref: "#/components/responses/NotFound" }
  /plants/{plantId}/photo:
    parameters:
      - $ref: "#/components/parameters/PlantId"
    get:
      tags: [plants]
      operationId: getPhoto
      summary: Read a plant's photo
      responses:
        "200":
          description: The photo, as it was uploaded.
          content:
            image/png: {}
            image/jpeg: {}
        "404": { $ref: "#/components/responses/NotFound" }
    put:
      tags: [plants]
      operationId: uploadPhoto
      summary: Upload a photo
      security: [{ apiKey: [] }, { bearer: [] }]
      requestBody:
        required: true
        content:
          multipart/form-data:
            schema:
              type: object
              required: [file]
              properties:
                file:
                  description: A PNG or JPEG of at most 10 MB.
                  type: string
                  format: binary
                  contentMediaType: application/octet-stream
                caption: { type: string, examples: [First new leaf of the year] }
            encoding:
              file: { contentType: "image/png, image/jpeg" }
      responses:
        "200": { $ref: "#/components/responses/Plant" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "404": { $ref: "#/components/responses/NotFound" }
        "422": { $ref: "#/components/responses/Invalid" }
  /plants/{plantId}/care:
    parameters:
      - $ref: "#/components/parameters/PlantId"
    get:
      tags: [care]
      operationId: listCare
      summary: Read the care log
      responses:
        "200":
          description: The log, oldest first.
          content:
            application/json:
              schema:
                type: array
                items: { $ref: "#/components/schemas/Care" }
        "404": { $ref: "#/components/responses/NotFound" }
    post:
      tags: [care]
      operationId: logCare
      summary: Log care
      security: [{ apiKey: [] }, { bearer: [] }]
      requestBody:
        required: true
        content:
          application/json:
            schema: { $ref: "#/components/schemas/Care" }
      responses:
        "201":
          description: The new entry.
          content:
            application/json:
              schema: { $ref: "#/components/schemas/Care" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "404": { $ref: "#/components/responses/NotFound" }
        "422": { $ref: "#/components/responses/Invalid" }
  /climate:
    get:
      tags: [climate]
      operationId: getClimate
      summary: Read every zone
      responses:
        "200":
          description: The latest reading from each zone.
          content:
            application/json:
              schema:
                type: array
                items: { $ref: "#/components/schemas/Reading" }
  /climate/{zone}/stream:
    get:
      tags: [climate]
      operationId: streamClimate
      summary: Follow a zone live
      description: Sends a `reading` event every second. Its data is a Reading, as JSON.
      parameters:
        - name: zone
          in: path
          required: true
          schema: { $ref: "#/components/schemas/Zone" }
          example: tropical
        - name: count
          in: query
          description: The stream ends after this many events.
          schema: { type: integer, minimum: 1, maximum: 600, default: 10 }
      responses:
        "200":
          description: Server-sent events.
          content:
            text/event-stream:
              schema: { type: string }
              example: |
                event: reading
                data: {"zone":"tropical","celsius":27.2,"humidity":81,"at":"2026-04-18T09:30:00Z"}
        "422": { $ref: "#/components/responses/Invalid" }
webhooks:
  climateAlert:
    post:
      tags: [climate]
      operationId: climateAlert
      summary: A zone left its safe range
      description: What a greenhouse sends to its owner's server. The example server sends none.
      requestBody:
        content:
          application/json:
            schema: { $ref: "#/components/schemas/Reading" }
      responses:
        2XX: { description: The alert was received. }
components:
  securitySchemes:
    apiKey: { type: apiKey, in: header, name: X-API-Key, description: Try `demo-key`. }
    bearer: { type: http, scheme: bearer, description: Try `demo-token`. }
  parameters:
    PlantId:
      name: plantId
      in: path
      required: true
      description: The plant's id.
      schema: { type: integer, minimum: 1 }
      example: 1
  responses:
    Plant:
      description: The plant.
      content:
        application/json:
          schema: { $ref: "#/components/schemas/Plant" }
    Unauthorized:
      description: The credentials are missing or wrong.
      content: &problem
        application/problem+json:
          schema: { $ref: "#/components/schemas/Problem" }
    NotFound:
      description: There is no such plant or photo.
      content: *problem
    Invalid:
      description: A parameter or the body breaks its schema.
      content: *problem
  schemas:
    Zone:
      description: A part of the greenhouse with its own climate.
      type: string
      enum: [tropical, temperate, arid]
    PlantFields:
      description: The fields of a plant that can be changed.
      type: object
      properties:
        name: { type: string, minLength: 1, maxLength: 80, examples: [Swiss cheese plant] }
        species: { type: string, description: The botanical name., examples: [Monstera deliciosa] }
        zone: { $ref: "#/components/schemas/Zone" }
        heightCm:
          description: Null until the plant is measured.
          type: [number, "null"]
          exclusiveMinimum: 0
          examples: [92.5]
        labels:
          type: array
          uniqueItems: true
          items: { type: string }
          examples: [[climber]]
    Plant:
      allOf:
        - type: object
          properties:
            id: { type: integer, readOnly: true, examples: [1] }
        - $ref: "#/components/schemas/PlantFields"
        - type: object
          required: [name, zone]
          properties:
            photo:
              type: object
              readOnly: true
              properties:
                caption: { type: string, examples: [First new leaf of the year] }
                bytes: { type: integer, examples: [48213] }
    Care:
      description: One entry in a plant's log. `kind` says which.
      oneOf:
        - $ref: "#/components/schemas/Watering"
        - $ref: "#/components/schemas/Feeding"
        - $ref: "#/components/schemas/Repotting"
      discriminator:
        propertyName: kind
        mapping:
          watering: "#/components/schemas/Watering"
          feeding: "#/components/schemas/Feeding"
          repotting: "#/components/schemas/Repotting"
    Watering:
      type: object
      required: [kind, millilitres]
      properties:
        kind: { type: string, const: watering }
        millilitres: { type: integer, minimum: 1, examples: [400] }
        at: &loggedAt { type: string, format: date-time, readOnly: true }
    Feeding:
      type: object
      required: [kind, formula]
      properties:
        kind: { type: string, const: feeding }
        formula:
          description: Nitrogen, phosphorus and potassium, in percent.
          type: string
          pattern: ^\d+-\d+-\d+$
          examples: [10-10-10]
        at: *loggedAt
    Repotting:
      type: object
      required: [kind, potCm]
      properties:
        kind: { type: string, const: repotting }
        potCm: { type: integer, minimum: 1, description: The new pot's diameter., examples: [24] }
        at: *loggedAt
    Reading:
      type: object
      required: [zone, celsius, humidity, at]
      properties:
        zone: { $ref: "#/components/schemas/Zone" }
        celsius: { type: number, examples: [27.2] }
        humidity: { type: integer, minimum: 0, maximum: 100, description: Relative humidity in percent., examples: [81] }
        at: { type: string, format: date-time }
    Problem:
      type: object
      required: [status, title, detail]
      properties:
        status: { type: integer, description: The HTTP status. }
        title: { type: string, description: The name of the status. }
        detail: { type: string, description: What was wrong with this request. }
