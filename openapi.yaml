openapi: 3.1.0
info:
  title: Saccule
  description: 'Send a vehicle''s motion or a VR camera''s path. Get how sick people would be, window
    by window, and

    the acceleration that a population of otolith afferents reports.


    Errors are `application/problem+json`. An unknown field in a request is an error; a response may

    gain fields in a later release.

    '
  version: 0.1.0
paths:
  /v1/predictions:
    post:
      tags:
      - predictions
      summary: Create Prediction
      description: Predict a ride, sent as JSON or files. Waits up to 30 s, unless `Prefer` says otherwise.
      operationId: create_prediction
      parameters:
      - name: keep_motion
        in: query
        required: false
        schema:
          type: boolean
          description: Keep the motion as long as the result, for the `detail` route.
          default: false
          title: Keep Motion
        description: Keep the motion as long as the result, for the `detail` route.
      - name: prefer
        in: header
        required: false
        schema:
          type: string
          description: '`wait=N` waits up to N seconds; `respond-async` does not wait.'
          default: ''
          title: Prefer
        description: '`wait=N` waits up to N seconds; `respond-async` does not wait.'
      responses:
        '200':
          description: Finished.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Prediction'
        '401':
          description: The service has API keys, and the request has none of them.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The service has no keys, and the Origin or Host is a foreign one.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The request or its telemetry cannot be used, or is past a limit.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '429':
          description: The queue is full, or the key is past one of its limits. See Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: Redis is down or full, or no worker answers. See Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '202':
          description: Accepted. Poll the URL in `Location`.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Prediction'
        '400':
          description: The body cannot be parsed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '413':
          description: The body is past the size limit.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '415':
          description: The Content-Type or Content-Encoding is not one that is taken.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/PredictionRequest'
          multipart/form-data:
            schema:
              $ref: '#/components/schemas/Upload'
            encoding:
              motion:
                contentType: application/json
              virtual_motion:
                contentType: application/json
              options:
                contentType: application/json
      security:
      - key: []
      - {}
  /v1/predictions/{id}:
    get:
      tags:
      - predictions
      summary: Get Prediction
      description: 'Its status, progress and result. With `Prefer: wait=N`, waits for it to finish.'
      operationId: get_prediction
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          description: The prediction's id.
          title: Id
        description: The prediction's id.
      - name: prefer
        in: header
        required: false
        schema:
          type: string
          description: '`wait=N` waits up to N seconds; `respond-async` does not wait.'
          default: ''
          title: Prefer
        description: '`wait=N` waits up to N seconds; `respond-async` does not wait.'
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Prediction'
        '401':
          description: The service has API keys, and the request has none of them.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The service has no keys, and the Origin or Host is a foreign one.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The request or its telemetry cannot be used, or is past a limit.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '429':
          description: The queue is full, or the key is past one of its limits. See Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: Redis is down or full, or no worker answers. See Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '404':
          description: 'No such id: it never was, has expired, or was deleted.'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      security:
      - key: []
      - {}
    delete:
      tags:
      - predictions
      summary: Delete Prediction
      description: Stop it, and forget it, its data and its cache entry.
      operationId: delete_prediction
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          description: The prediction's id.
          title: Id
        description: The prediction's id.
      responses:
        '204':
          description: Successful Response
        '401':
          description: The service has API keys, and the request has none of them.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The service has no keys, and the Origin or Host is a foreign one.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The request or its telemetry cannot be used, or is past a limit.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '429':
          description: The queue is full, or the key is past one of its limits. See Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: Redis is down or full, or no worker answers. See Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '404':
          description: 'No such id: it never was, has expired, or was deleted.'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      security:
      - key: []
      - {}
  /v1/predictions/{id}/cancel:
    post:
      tags:
      - predictions
      summary: Cancel Prediction
      description: Stop it. One that has finished stays as it is.
      operationId: cancel_prediction
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          description: The prediction's id.
          title: Id
        description: The prediction's id.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Prediction'
        '401':
          description: The service has API keys, and the request has none of them.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The service has no keys, and the Origin or Host is a foreign one.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The request or its telemetry cannot be used, or is past a limit.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '429':
          description: The queue is full, or the key is past one of its limits. See Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: Redis is down or full, or no worker answers. See Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '404':
          description: 'No such id: it never was, has expired, or was deleted.'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      security:
      - key: []
      - {}
  /v1/predictions/{id}/windows.csv:
    get:
      tags:
      - predictions
      summary: Get Windows Csv
      description: The windows as a table, one row each.
      operationId: get_windows_csv
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          description: The prediction's id.
          title: Id
        description: The prediction's id.
      responses:
        '200':
          description: A table.
          content:
            text/csv:
              schema:
                type: string
        '401':
          description: The service has API keys, and the request has none of them.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The service has no keys, and the Origin or Host is a foreign one.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The request or its telemetry cannot be used, or is past a limit.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '429':
          description: The queue is full, or the key is past one of its limits. See Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: Redis is down or full, or no worker answers. See Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '404':
          description: 'No such id: it never was, has expired, or was deleted.'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '409':
          description: Not possible in the present state.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      security:
      - key: []
      - {}
  /v1/predictions/{id}/detail:
    get:
      tags:
      - predictions
      summary: Get Detail
      description: The spikes, prior and posterior in a stretch of a ride that was sent with `keep_motion`.
      operationId: get_detail
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          description: The prediction's id.
          title: Id
        description: The prediction's id.
      - name: start_s
        in: query
        required: true
        schema:
          type: number
          description: From the ride's first sample.
          title: Start S
        description: From the ride's first sample.
      - name: end_s
        in: query
        required: true
        schema:
          type: number
          description: As far on as `options.detail` allows.
          title: End S
        description: As far on as `options.detail` allows.
      - name: prefer
        in: header
        required: false
        schema:
          type: string
          description: '`wait=N` waits up to N seconds; `respond-async` does not wait.'
          default: ''
          title: Prefer
        description: '`wait=N` waits up to N seconds; `respond-async` does not wait.'
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Detail'
        '401':
          description: The service has API keys, and the request has none of them.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The service has no keys, and the Origin or Host is a foreign one.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The request or its telemetry cannot be used, or is past a limit.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '429':
          description: The queue is full, or the key is past one of its limits. See Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: Redis is down or full, or no worker answers. See Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '404':
          description: 'No such id: it never was, has expired, or was deleted.'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '409':
          description: Not possible in the present state.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      security:
      - key: []
      - {}
  /v1/streams:
    post:
      tags:
      - streams
      summary: Open Stream
      description: Open a stream. A WebSocket at `/v1/streams/{id}/ws` carries the same messages as below.
      operationId: open_stream
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/StreamRequest'
        required: true
      responses:
        '201':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Stream'
        '401':
          description: The service has API keys, and the request has none of them.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The service has no keys, and the Origin or Host is a foreign one.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The request or its telemetry cannot be used, or is past a limit.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '429':
          description: The queue is full, or the key is past one of its limits. See Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: Redis is down or full, or no worker answers. See Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '400':
          description: The body cannot be parsed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '413':
          description: The body is past the size limit.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '415':
          description: The Content-Type or Content-Encoding is not one that is taken.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      security:
      - key: []
      - {}
  /v1/streams/{id}:
    get:
      tags:
      - streams
      summary: Get Stream
      description: The next n, and the summary so far.
      operationId: get_stream
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          description: The stream's id.
          title: Id
        description: The stream's id.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Stream'
        '401':
          description: The service has API keys, and the request has none of them.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The service has no keys, and the Origin or Host is a foreign one.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The request or its telemetry cannot be used, or is past a limit.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '429':
          description: The queue is full, or the key is past one of its limits. See Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: Redis is down or full, or no worker answers. See Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '404':
          description: 'No such id: it never was, has expired, or was deleted.'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      security:
      - key: []
      - {}
    delete:
      tags:
      - streams
      summary: Close Stream
      description: Answer with the last windows and the final summary, and forget the stream.
      operationId: close_stream
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          description: The stream's id.
          title: Id
        description: The stream's id.
      - name: prefer
        in: header
        required: false
        schema:
          type: string
          description: '`wait=N` waits up to N seconds; `respond-async` does not wait.'
          default: ''
          title: Prefer
        description: '`wait=N` waits up to N seconds; `respond-async` does not wait.'
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/StreamAnswer'
        '401':
          description: The service has API keys, and the request has none of them.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The service has no keys, and the Origin or Host is a foreign one.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The request or its telemetry cannot be used, or is past a limit.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '429':
          description: The queue is full, or the key is past one of its limits. See Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: Redis is down or full, or no worker answers. See Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '404':
          description: 'No such id: it never was, has expired, or was deleted.'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      security:
      - key: []
      - {}
  /v1/streams/{id}/chunks/{n}:
    put:
      tags:
      - streams
      summary: Put Chunk
      description: 'Add samples. It is safe to repeat: a repeat gets the same answer, and counts once.'
      operationId: put_chunk
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          description: The stream's id.
          title: Id
        description: The stream's id.
      - name: n
        in: path
        required: true
        schema:
          type: integer
          maximum: 1000000000000
          minimum: 0
          description: Counts from 0.
          title: N
        description: Counts from 0.
      - name: prefer
        in: header
        required: false
        schema:
          type: string
          description: '`wait=N` waits up to N seconds; `respond-async` does not wait.'
          default: ''
          title: Prefer
        description: '`wait=N` waits up to N seconds; `respond-async` does not wait.'
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/StreamAnswer'
        '401':
          description: The service has API keys, and the request has none of them.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The service has no keys, and the Origin or Host is a foreign one.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The request or its telemetry cannot be used, or is past a limit.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '429':
          description: The queue is full, or the key is past one of its limits. See Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: Redis is down or full, or no worker answers. See Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '400':
          description: The body cannot be parsed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '413':
          description: The body is past the size limit.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '415':
          description: The Content-Type or Content-Encoding is not one that is taken.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '404':
          description: 'No such id: it never was, has expired, or was deleted.'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '409':
          description: Not possible in the present state.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ChunkRequest'
      security:
      - key: []
      - {}
  /v1/streams/{id}/forecast:
    post:
      tags:
      - streams
      summary: Forecast Stream
      description: What each candidate would add, free of the neurons' noise. It changes nothing.
      operationId: forecast_stream
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          description: The stream's id.
          title: Id
        description: The stream's id.
      - name: prefer
        in: header
        required: false
        schema:
          type: string
          description: '`wait=N` waits up to N seconds; `respond-async` does not wait.'
          default: ''
          title: Prefer
        description: '`wait=N` waits up to N seconds; `respond-async` does not wait.'
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/StreamForecast'
        '401':
          description: The service has API keys, and the request has none of them.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The service has no keys, and the Origin or Host is a foreign one.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The request or its telemetry cannot be used, or is past a limit.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '429':
          description: The queue is full, or the key is past one of its limits. See Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: Redis is down or full, or no worker answers. See Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '400':
          description: The body cannot be parsed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '413':
          description: The body is past the size limit.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '415':
          description: The Content-Type or Content-Encoding is not one that is taken.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '404':
          description: 'No such id: it never was, has expired, or was deleted.'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ForecastRequest'
      security:
      - key: []
      - {}
  /v1/batches:
    post:
      tags:
      - batches
      summary: Create Batch
      description: Predict many rides, sent as JSON, files or a zip. One that cannot be used fails alone.
      operationId: create_batch
      parameters:
      - name: offset
        in: query
        required: false
        schema:
          type: integer
          maximum: 1000000000
          minimum: 0
          description: Items to skip.
          default: 0
          title: Offset
        description: Items to skip.
      - name: limit
        in: query
        required: false
        schema:
          type: integer
          maximum: 1000
          minimum: 0
          description: Items on the page.
          default: 100
          title: Limit
        description: Items on the page.
      - name: prefer
        in: header
        required: false
        schema:
          type: string
          description: '`wait=N` waits up to N seconds; `respond-async` does not wait.'
          default: ''
          title: Prefer
        description: '`wait=N` waits up to N seconds; `respond-async` does not wait.'
      responses:
        '202':
          description: Accepted. Poll the URL in `Location`.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Batch'
        '401':
          description: The service has API keys, and the request has none of them.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The service has no keys, and the Origin or Host is a foreign one.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The request or its telemetry cannot be used, or is past a limit.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '429':
          description: The queue is full, or the key is past one of its limits. See Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: Redis is down or full, or no worker answers. See Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '200':
          description: 'It finished within `Prefer: wait=N`.'
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Batch'
        '400':
          description: The body cannot be parsed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '413':
          description: The body is past the size limit.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '415':
          description: The Content-Type or Content-Encoding is not one that is taken.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/BatchRequest'
          multipart/form-data:
            schema:
              $ref: '#/components/schemas/Upload'
            encoding:
              motion:
                contentType: application/json
              virtual_motion:
                contentType: application/json
              options:
                contentType: application/json
      security:
      - key: []
      - {}
  /v1/batches/{id}:
    get:
      tags:
      - batches
      summary: Get Batch
      description: 'Its progress and a page of results. With `Prefer: wait=N`, waits for it to finish.'
      operationId: get_batch
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          description: The batch's id.
          title: Id
        description: The batch's id.
      - name: offset
        in: query
        required: false
        schema:
          type: integer
          maximum: 1000000000
          minimum: 0
          description: Items to skip.
          default: 0
          title: Offset
        description: Items to skip.
      - name: limit
        in: query
        required: false
        schema:
          type: integer
          maximum: 1000
          minimum: 0
          description: Items on the page.
          default: 100
          title: Limit
        description: Items on the page.
      - name: prefer
        in: header
        required: false
        schema:
          type: string
          description: '`wait=N` waits up to N seconds; `respond-async` does not wait.'
          default: ''
          title: Prefer
        description: '`wait=N` waits up to N seconds; `respond-async` does not wait.'
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Batch'
        '401':
          description: The service has API keys, and the request has none of them.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The service has no keys, and the Origin or Host is a foreign one.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The request or its telemetry cannot be used, or is past a limit.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '429':
          description: The queue is full, or the key is past one of its limits. See Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: Redis is down or full, or no worker answers. See Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '404':
          description: 'No such id: it never was, has expired, or was deleted.'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      security:
      - key: []
      - {}
    delete:
      tags:
      - batches
      summary: Delete Batch
      description: Stop it, and forget it, its items and their cache entries.
      operationId: delete_batch
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          description: The batch's id.
          title: Id
        description: The batch's id.
      responses:
        '204':
          description: Successful Response
        '401':
          description: The service has API keys, and the request has none of them.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The service has no keys, and the Origin or Host is a foreign one.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The request or its telemetry cannot be used, or is past a limit.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '429':
          description: The queue is full, or the key is past one of its limits. See Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: Redis is down or full, or no worker answers. See Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '404':
          description: 'No such id: it never was, has expired, or was deleted.'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      security:
      - key: []
      - {}
  /v1/batches/{id}/cancel:
    post:
      tags:
      - batches
      summary: Cancel Batch
      description: Stop the items that have not finished. The others keep their results.
      operationId: cancel_batch
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          description: The batch's id.
          title: Id
        description: The batch's id.
      - name: offset
        in: query
        required: false
        schema:
          type: integer
          maximum: 1000000000
          minimum: 0
          description: Items to skip.
          default: 0
          title: Offset
        description: Items to skip.
      - name: limit
        in: query
        required: false
        schema:
          type: integer
          maximum: 1000
          minimum: 0
          description: Items on the page.
          default: 100
          title: Limit
        description: Items on the page.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Batch'
        '401':
          description: The service has API keys, and the request has none of them.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The service has no keys, and the Origin or Host is a foreign one.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The request or its telemetry cannot be used, or is past a limit.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '429':
          description: The queue is full, or the key is past one of its limits. See Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: Redis is down or full, or no worker answers. See Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '404':
          description: 'No such id: it never was, has expired, or was deleted.'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      security:
      - key: []
      - {}
  /v1/batches/{id}/summary.csv:
    get:
      tags:
      - batches
      summary: Get Summary Csv
      description: One row an item, highest MSI first. Items with no result come last.
      operationId: get_summary_csv
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          description: The batch's id.
          title: Id
        description: The batch's id.
      - name: prefer
        in: header
        required: false
        schema:
          type: string
          description: '`wait=N` waits up to N seconds; `respond-async` does not wait.'
          default: ''
          title: Prefer
        description: '`wait=N` waits up to N seconds; `respond-async` does not wait.'
      responses:
        '200':
          description: A table.
          content:
            text/csv:
              schema:
                type: string
        '401':
          description: The service has API keys, and the request has none of them.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The service has no keys, and the Origin or Host is a foreign one.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The request or its telemetry cannot be used, or is past a limit.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '429':
          description: The queue is full, or the key is past one of its limits. See Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: Redis is down or full, or no worker answers. See Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '404':
          description: 'No such id: it never was, has expired, or was deleted.'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      security:
      - key: []
      - {}
  /v1/models:
    get:
      tags:
      - models
      summary: List Models
      description: Each stage's model, with its parameters, its source and the range it is calibrated
        for.
      operationId: list_models
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Catalogue'
        '401':
          description: The service has API keys, and the request has none of them.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The service has no keys, and the Origin or Host is a foreign one.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      security:
      - key: []
      - {}
  /healthz:
    get:
      tags:
      - operation
      summary: Get Health
      description: This process is alive. It does not look at Redis, so an outage restarts no API.
      operationId: get_health
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Health'
        '403':
          description: The service has no keys, and the Origin or Host is a foreign one.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /readyz:
    get:
      tags:
      - operation
      summary: Get Readiness
      description: Redis answers, and this process and a worker have their kernels compiled.
      operationId: get_readiness
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Readiness'
        '403':
          description: The service has no keys, and the Origin or Host is a foreign one.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: Redis is down or full, or no worker answers. See Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /metrics:
    get:
      tags:
      - operation
      summary: Get Metrics
      description: For Prometheus. It answers also while Redis is down.
      operationId: get_metrics
      responses:
        '200':
          description: Successful Response
          content:
            text/plain:
              schema:
                type: string
        '403':
          description: The service has no keys, and the Origin or Host is a foreign one.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '401':
          description: The service has API keys, and the request has none of them.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      security:
      - key: []
      - {}
components:
  schemas:
    Afferent:
      properties:
        kind:
          type: string
          title: Kind
          description: '`regular` or `irregular`.'
        direction:
          items:
            type: number
          type: array
          title: Direction
          description: The unit vector of force that excites it most.
        spike_times_s:
          items:
            type: number
          type: array
          title: Spike Times S
      type: object
      required:
      - kind
      - direction
      - spike_times_s
      title: Afferent
    Band:
      properties:
        from_hz:
          type: number
          title: From Hz
        to_hz:
          anyOf:
          - type: number
          - type: 'null'
          title: To Hz
          description: Null for the top band.
        share:
          type: number
          title: Share
      type: object
      required:
      - from_hz
      - to_hz
      - share
      title: Band
    Baselines:
      properties:
        iso2631_msi_percent:
          type: number
          title: Iso2631 Msi Percent
          description: 'ISO 2631-1: a third of the vertical MSDV. It is meant for 20 min to 6 h.'
        svc_msi_percent:
          type: number
          title: Svc Msi Percent
          description: The six-degree SVC model In1, at its highest.
        svc_misc:
          type: number
          title: Svc Misc
          description: 'Its MISC variant at its highest: 0 is nothing, 6 some nausea, 10 vomiting.'
      type: object
      required:
      - iso2631_msi_percent
      - svc_msi_percent
      - svc_misc
      title: Baselines
      description: Standard models on the same input. They play no part in `msi_percent`.
    Batch:
      properties:
        id:
          type: string
          title: Id
        status:
          type: string
          enum:
          - queued
          - running
          - succeeded
          - failed
          - canceled
          title: Status
          description: 'Once all items have ended: `canceled` if any was, else `succeeded` if any did.'
        progress:
          type: number
          title: Progress
          description: From 0 to 1.
        total:
          type: integer
          title: Total
        counts:
          additionalProperties:
            type: integer
          propertyNames:
            enum:
            - queued
            - running
            - succeeded
            - failed
            - canceled
          type: object
          title: Counts
        items:
          items:
            $ref: '#/components/schemas/BatchItem'
          type: array
          title: Items
          description: One page, in the order in which they were sent.
        next_offset:
          anyOf:
          - type: integer
          - type: 'null'
          title: Next Offset
          description: Of the next page, if there is one.
      type: object
      required:
      - id
      - status
      - progress
      - total
      - counts
      - items
      - next_offset
      title: Batch
    BatchItem:
      properties:
        id:
          type: string
          title: Id
        status:
          type: string
          enum:
          - queued
          - running
          - succeeded
          - failed
          - canceled
          title: Status
        cached:
          type: boolean
          title: Cached
          description: True if an equal request's simulation served this one.
        progress:
          type: number
          title: Progress
          description: From 0 to 1.
        model_version:
          type: string
          title: Model Version
          description: Changes whenever a result could.
        error:
          anyOf:
          - $ref: '#/components/schemas/Problem'
          - type: 'null'
          description: Why it failed.
        name:
          type: string
          title: Name
        result:
          anyOf:
          - $ref: '#/components/schemas/Brief'
          - type: 'null'
      type: object
      required:
      - id
      - status
      - cached
      - progress
      - model_version
      - error
      - name
      - result
      title: BatchItem
      description: A prediction. `GET /v1/predictions/{id}` gives its windows.
    BatchRequest:
      additionalProperties: false
      description: Many rides, with the same options.
      examples:
      - items:
        - motion:
            acceleration:
              z:
              - 9.81
              - 9.94
              - 10.06
              - 10.18
              - 10.29
              - 10.4
              - 10.49
              - 10.58
              - 10.65
              - 10.71
              - 10.76
              - 10.79
              - 10.81
              - 10.81
              - 10.79
              - 10.76
              - 10.71
              - 10.65
              - 10.58
              - 10.49
              - 10.4
              - 10.29
              - 10.18
              - 10.06
              - 9.94
              - 9.81
              - 9.68
              - 9.56
              - 9.44
              - 9.33
              - 9.22
              - 9.13
              - 9.04
              - 8.97
              - 8.91
              - 8.86
              - 8.83
              - 8.81
              - 8.81
              - 8.83
              - 8.86
              - 8.91
              - 8.97
              - 9.04
              - 9.13
              - 9.22
              - 9.33
              - 9.44
              - 9.56
              - 9.68
            sample_rate_hz: 10
          name: swell
      properties:
        items:
          items:
            $ref: '#/components/schemas/NamedRide'
          minItems: 1
          title: Items
          type: array
        options:
          $ref: '#/components/schemas/Options'
          default:
            window_s: 1.0
            seed: 0
            rider:
              cues: false
              head_offset_m: null
              profile: null
              ratings: []
              self_moved: null
              susceptibility_percentile: null
              view: cabin
            afferents: 128
            irregular_share: 0.25
            noise_scale: 1.0
            spiking: lif
            decoder: bayesian
            decoder_frequency_hz: null
            velocity_storage: observer
            tilt: direct
            detail: null
      required:
      - items
      title: BatchRequest
      type: object
    Brief:
      properties:
        summary:
          $ref: '#/components/schemas/Summary'
        input:
          $ref: '#/components/schemas/InputReport'
          description: Of `motion`, or of `virtual_motion` if it is alone.
        virtual_input:
          anyOf:
          - $ref: '#/components/schemas/InputReport'
          - type: 'null'
        warnings:
          items:
            $ref: '#/components/schemas/Notice'
          type: array
          title: Warnings
      type: object
      required:
      - summary
      - input
      - virtual_input
      - warnings
      title: Brief
      description: A result without its windows.
    ByAxis:
      properties:
        x:
          items:
            type: number
          type: array
          title: X
        y:
          items:
            type: number
          type: array
          title: Y
        z:
          items:
            type: number
          type: array
          title: Z
      type: object
      required:
      - x
      - y
      - z
      title: ByAxis
      description: 'One value a window on each `ros` axis: forward, left and up.'
    Catalogue:
      properties:
        model_version:
          type: string
          title: Model Version
        models:
          items:
            $ref: '#/components/schemas/Model'
          type: array
          title: Models
      type: object
      required:
      - model_version
      - models
      title: Catalogue
    ChunkRequest:
      additionalProperties: false
      description: The next samples. There may be any number.
      examples:
      - motion:
          acceleration:
            z:
            - 9.81
            - 9.94
            - 10.06
            - 10.18
            - 10.29
            - 10.4
            - 10.49
            - 10.58
            - 10.65
            - 10.71
            - 10.76
            - 10.79
            - 10.81
            - 10.81
            - 10.79
            - 10.76
            - 10.71
            - 10.65
            - 10.58
            - 10.49
            - 10.4
            - 10.29
            - 10.18
            - 10.06
            - 9.94
            - 9.81
            - 9.68
            - 9.56
            - 9.44
            - 9.33
            - 9.22
            - 9.13
            - 9.04
            - 8.97
            - 8.91
            - 8.86
            - 8.83
            - 8.81
            - 8.81
            - 8.83
            - 8.86
            - 8.91
            - 8.97
            - 9.04
            - 9.13
            - 9.22
            - 9.33
            - 9.44
            - 9.56
            - 9.68
      properties:
        motion:
          anyOf:
          - $ref: '#/components/schemas/Samples'
          - type: 'null'
          default: null
        virtual_motion:
          anyOf:
          - $ref: '#/components/schemas/Samples'
          - type: 'null'
          default: null
        ratings:
          default: []
          description: What the rider has said since the last chunk, or in the last 10 min.
          items:
            $ref: '#/components/schemas/Rating'
          maxItems: 10000
          title: Ratings
          type: array
      title: ChunkRequest
      type: object
    Declared:
      additionalProperties: false
      description: How to read the samples.
      properties:
        sample_rate_hz:
          anyOf:
          - exclusiveMinimum: 0
            type: number
          - type: 'null'
          default: null
          description: Samples a second. Needed only where there are no time stamps.
          title: Sample Rate Hz
        acceleration_unit:
          anyOf:
          - enum:
            - m/s^2
            - g
            - cm/s^2
            - ft/s^2
            type: string
          - type: 'null'
          default: null
          description: Left out, it comes from the column names or the size of gravity.
          title: Acceleration Unit
        includes_gravity:
          anyOf:
          - type: boolean
          - type: 'null'
          default: null
          description: True for a raw accelerometer, which reads 1 g at rest.
          title: Includes Gravity
        angular_velocity_unit:
          anyOf:
          - enum:
            - rad/s
            - deg/s
            type: string
          - type: 'null'
          default: null
          description: Left out, it comes from the column names or the size of the rates.
          title: Angular Velocity Unit
        position_unit:
          anyOf:
          - enum:
            - m
            - cm
            - mm
            - ft
            type: string
          - type: 'null'
          default: null
          description: Left out, it comes from the column names, or is m (cm in `unreal`).
          title: Position Unit
        speed_unit:
          anyOf:
          - enum:
            - m/s
            - km/h
            - mph
            - kn
            type: string
          - type: 'null'
          default: null
          description: Left out, it comes from the column names or the path, or is m/s.
          title: Speed Unit
        frame:
          anyOf:
          - enum:
            - ros
            - ned
            - android
            - ios
            - unity
            - unreal
            - openxr
            type: string
          - type: 'null'
          default: null
          description: 'The axes: `ros` is x forward, y left, z up. Left out, gravity shows up.'
          title: Frame
      title: Declared
      type: object
    DeclaredForFiles:
      additionalProperties: false
      description: How to read uploaded files.
      properties:
        sample_rate_hz:
          anyOf:
          - exclusiveMinimum: 0
            type: number
          - type: 'null'
          default: null
          description: Samples a second. Needed only where there are no time stamps.
          title: Sample Rate Hz
        acceleration_unit:
          anyOf:
          - enum:
            - m/s^2
            - g
            - cm/s^2
            - ft/s^2
            type: string
          - type: 'null'
          default: null
          description: Left out, it comes from the column names or the size of gravity.
          title: Acceleration Unit
        includes_gravity:
          anyOf:
          - type: boolean
          - type: 'null'
          default: null
          description: True for a raw accelerometer, which reads 1 g at rest.
          title: Includes Gravity
        angular_velocity_unit:
          anyOf:
          - enum:
            - rad/s
            - deg/s
            type: string
          - type: 'null'
          default: null
          description: Left out, it comes from the column names or the size of the rates.
          title: Angular Velocity Unit
        position_unit:
          anyOf:
          - enum:
            - m
            - cm
            - mm
            - ft
            type: string
          - type: 'null'
          default: null
          description: Left out, it comes from the column names, or is m (cm in `unreal`).
          title: Position Unit
        speed_unit:
          anyOf:
          - enum:
            - m/s
            - km/h
            - mph
            - kn
            type: string
          - type: 'null'
          default: null
          description: Left out, it comes from the column names or the path, or is m/s.
          title: Speed Unit
        frame:
          anyOf:
          - enum:
            - ros
            - ned
            - android
            - ios
            - unity
            - unreal
            - openxr
            type: string
          - type: 'null'
          default: null
          description: 'The axes: `ros` is x forward, y left, z up. Left out, gravity shows up.'
          title: Frame
        columns:
          anyOf:
          - additionalProperties:
              anyOf:
              - type: string
              - type: integer
            propertyNames:
              enum:
              - time
              - acceleration.x
              - acceleration.y
              - acceleration.z
              - angular_velocity.x
              - angular_velocity.y
              - angular_velocity.z
              - position.x
              - position.y
              - position.z
              - orientation.w
              - orientation.x
              - orientation.y
              - orientation.z
              - euler_deg.roll
              - euler_deg.pitch
              - euler_deg.yaw
              - speed
              - heading_deg
              - latitude_deg
              - longitude_deg
            type: object
          - type: 'null'
          default: null
          description: 'The column for each role, by its name or by its number from 0. Among several tables
            a name may be `table: column`. Once acceleration, a path or a speed is named, rotation is
            used only if it is named too.'
          title: Columns
        time_unit:
          anyOf:
          - enum:
            - s
            - ms
            - us
            - ns
            - ticks
            type: string
          - type: 'null'
          default: null
          description: Of a column of numbers. `ticks` are .NET's, of 100 ns.
          title: Time Unit
        where:
          anyOf:
          - additionalProperties:
              anyOf:
              - type: string
              - type: number
            maxProperties: 4
            type: object
          - type: 'null'
          default: null
          description: Use only the rows that have these values in these columns.
          title: Where
        topic:
          anyOf:
          - type: string
          - type: 'null'
          default: null
          description: Use only this topic of a bag, sheet of a workbook, or file of an archive.
          title: Topic
      title: DeclaredForFiles
      type: object
    Detail:
      properties:
        afferents:
          items:
            $ref: '#/components/schemas/Afferent'
          type: array
          title: Afferents
        end_s:
          items:
            type: number
          type: array
          title: End S
        prior_mean:
          $ref: '#/components/schemas/ByAxis'
        prior_sd:
          $ref: '#/components/schemas/ByAxis'
        posterior_mean:
          $ref: '#/components/schemas/ByAxis'
        posterior_sd:
          $ref: '#/components/schemas/ByAxis'
      type: object
      required:
      - afferents
      - end_s
      - prior_mean
      - prior_sd
      - posterior_mean
      - posterior_sd
      title: Detail
      description: 'A stretch''s spikes, and the belief about the force before and after each 50 ms of
        them.


        The force includes gravity, and is in m/s^2.'
    DoseShare:
      properties:
        by_axis:
          $ref: '#/components/schemas/PerAxis'
        by_band:
          items:
            $ref: '#/components/schemas/Band'
          type: array
          title: By Band
      type: object
      required:
      - by_axis
      - by_band
      title: DoseShare
      description: Shares of the conflict's time integral. Each set sums to 1, or to 0 if there is none.
    Estimate:
      properties:
        mean:
          type: number
          maximum: 30.0
          minimum: -30.0
          title: Mean
        sd:
          type: number
          maximum: 10.0
          minimum: 0.0001
          title: Sd
      additionalProperties: false
      type: object
      required:
      - mean
      - sd
      title: Estimate
    EulerAngles:
      additionalProperties: false
      description: Degrees, in the order and signs of `frame`. They may wrap at 360. A missing one is
        zero.
      properties:
        roll:
          anyOf:
          - items:
              type: number
            type: array
          - type: 'null'
          default: null
          title: Roll
        pitch:
          anyOf:
          - items:
              type: number
            type: array
          - type: 'null'
          default: null
          title: Pitch
        yaw:
          anyOf:
          - items:
              type: number
            type: array
          - type: 'null'
          default: null
          title: Yaw
      title: EulerAngles
      type: object
    Events:
      properties:
        teleports:
          type: integer
          title: Teleports
          description: Jumps in position.
        snap_turns:
          type: integer
          title: Snap Turns
          description: Jumps in orientation.
        recentrings:
          type: integer
          title: Recentrings
          description: Jumps in both at once.
      type: object
      required:
      - teleports
      - snap_turns
      - recentrings
      title: Events
      description: Sudden steps in a path. They are counted, and give no acceleration.
    ForecastRequest:
      additionalProperties: false
      description: Motions that might come next. Each is read as the stream is, but for what it declares.
      examples:
      - candidates:
        - motion:
            acceleration:
              z:
              - 9.81
              - 9.94
              - 10.06
              - 10.18
              - 10.29
              - 10.4
              - 10.49
              - 10.58
              - 10.65
              - 10.71
              - 10.76
              - 10.79
              - 10.81
              - 10.81
              - 10.79
              - 10.76
              - 10.71
              - 10.65
              - 10.58
              - 10.49
              - 10.4
              - 10.29
              - 10.18
              - 10.06
              - 9.94
              - 9.81
              - 9.68
              - 9.56
              - 9.44
              - 9.33
              - 9.22
              - 9.13
              - 9.04
              - 8.97
              - 8.91
              - 8.86
              - 8.83
              - 8.81
              - 8.81
              - 8.83
              - 8.86
              - 8.91
              - 8.97
              - 9.04
              - 9.13
              - 9.22
              - 9.33
              - 9.44
              - 9.56
              - 9.68
      properties:
        candidates:
          items:
            $ref: '#/components/schemas/NamedRide'
          maxItems: 64
          minItems: 1
          title: Candidates
          type: array
        gradient:
          default: false
          description: True asks for each candidate's `gradient`.
          title: Gradient
          type: boolean
      required:
      - candidates
      title: ForecastRequest
      type: object
    Gradient:
      properties:
        x:
          items:
            type: number
          type: array
          title: X
        y:
          items:
            type: number
          type: array
          title: Y
        z:
          items:
            type: number
          type: array
          title: Z
      type: object
      required:
      - x
      - y
      - z
      title: Gradient
      description: 'The derivative of `added_dose_nat_s` by each acceleration sample, or position sample
        if the

        candidate is a path. It is in the candidate''s own unit and axes, with its rotation fixed.'
    Health:
      properties:
        status:
          type: string
          const: ok
          title: Status
      type: object
      required:
      - status
      title: Health
    InputReport:
      properties:
        samples:
          type: integer
          title: Samples
          description: The samples that were used.
        sample_rate_hz:
          type: number
          title: Sample Rate Hz
          description: The mean rate, gaps apart.
        time_unit:
          anyOf:
          - type: string
          - type: 'null'
          title: Time Unit
          description: For a file whose time stamps are numbers.
        acceleration_unit:
          anyOf:
          - type: string
          - type: 'null'
          title: Acceleration Unit
        angular_velocity_unit:
          anyOf:
          - type: string
          - type: 'null'
          title: Angular Velocity Unit
        position_unit:
          anyOf:
          - type: string
          - type: 'null'
          title: Position Unit
        speed_unit:
          anyOf:
          - type: string
          - type: 'null'
          title: Speed Unit
        includes_gravity:
          type: boolean
          title: Includes Gravity
          description: Whether gravity was taken to be in the samples.
        frame:
          type: string
          enum:
          - ros
          - ned
          - android
          - ios
          - unity
          - unreal
          - openxr
          title: Frame
          description: The axes that were taken.
        levelled_deg:
          type: number
          title: Levelled Deg
          description: How far they were then turned, to put gravity on z.
        columns:
          additionalProperties:
            type: string
          type: object
          title: Columns
          description: For a file, the column taken for each quantity.
        usable_share:
          anyOf:
          - type: number
          - type: 'null'
          title: Usable Share
          description: The share of the ride's time, 0 to 1, that had no gap and no fault.
        gyroscope:
          anyOf:
          - type: string
            enum:
            - used
            - bias_removed
            - axes_mended
            - left_out
          - type: 'null'
          title: Gyroscope
          description: What was done with the gyroscope's samples, if there were any.
        evidence:
          additionalProperties:
            type: string
          type: object
          title: Evidence
          description: For each thing that you did not declare, why it was taken so.
      type: object
      required:
      - samples
      - sample_rate_hz
      - acceleration_unit
      - angular_velocity_unit
      - position_unit
      - includes_gravity
      - frame
      - levelled_deg
      - columns
      title: InputReport
      description: How the samples were read. A unit is null where its quantity was not given.
    Interval:
      properties:
        low:
          type: number
          title: Low
        high:
          type: number
          title: High
      type: object
      required:
      - low
      - high
      title: Interval
    MiscBand:
      properties:
        low:
          items:
            type: number
          type: array
          title: Low
        high:
          items:
            type: number
          type: array
          title: High
      type: object
      required:
      - low
      - high
      title: MiscBand
      description: Where 90 % of such riders' ratings lie.
    Model:
      properties:
        name:
          type: string
          title: Name
        stage:
          type: string
          title: Stage
          description: The option that chooses the model. Those of the stages sickness and baseline always
            run.
        default:
          type: boolean
          title: Default
          description: Whether a request with no options uses it.
        description:
          type: string
          title: Description
        source:
          type: string
          title: Source
        cost:
          type: number
          title: Cost
          description: Roughly how long a ride takes with this one choice made, relative to the default
            options. The cap on work counts it.
        parameters:
          additionalProperties: true
          type: object
          title: Parameters
          description: For people to read; the names may change.
        calibrated_for:
          anyOf:
          - additionalProperties: true
            type: object
          - type: 'null'
          title: Calibrated For
          description: The range of motion for which its figure of sickness holds.
      type: object
      required:
      - name
      - stage
      - default
      - description
      - source
      - cost
      - parameters
      title: Model
      description: One stage's model.
    Motion:
      additionalProperties: false
      description: A ride's samples, and how to read them.
      properties:
        sample_rate_hz:
          anyOf:
          - exclusiveMinimum: 0
            type: number
          - type: 'null'
          default: null
          description: Samples a second. Needed only where there are no time stamps.
          title: Sample Rate Hz
        acceleration_unit:
          anyOf:
          - enum:
            - m/s^2
            - g
            - cm/s^2
            - ft/s^2
            type: string
          - type: 'null'
          default: null
          description: Left out, it comes from the column names or the size of gravity.
          title: Acceleration Unit
        includes_gravity:
          anyOf:
          - type: boolean
          - type: 'null'
          default: null
          description: True for a raw accelerometer, which reads 1 g at rest.
          title: Includes Gravity
        angular_velocity_unit:
          anyOf:
          - enum:
            - rad/s
            - deg/s
            type: string
          - type: 'null'
          default: null
          description: Left out, it comes from the column names or the size of the rates.
          title: Angular Velocity Unit
        position_unit:
          anyOf:
          - enum:
            - m
            - cm
            - mm
            - ft
            type: string
          - type: 'null'
          default: null
          description: Left out, it comes from the column names, or is m (cm in `unreal`).
          title: Position Unit
        speed_unit:
          anyOf:
          - enum:
            - m/s
            - km/h
            - mph
            - kn
            type: string
          - type: 'null'
          default: null
          description: Left out, it comes from the column names or the path, or is m/s.
          title: Speed Unit
        frame:
          anyOf:
          - enum:
            - ros
            - ned
            - android
            - ios
            - unity
            - unreal
            - openxr
            type: string
          - type: 'null'
          default: null
          description: 'The axes: `ros` is x forward, y left, z up. Left out, gravity shows up.'
          title: Frame
        time_s:
          anyOf:
          - items:
              type: number
            type: array
          - type: 'null'
          default: null
          description: Time stamps, in place of `sample_rate_hz`.
          title: Time S
        acceleration:
          anyOf:
          - $ref: '#/components/schemas/Vectors'
          - type: 'null'
          default: null
          description: What an accelerometer reads, with or without gravity.
        angular_velocity:
          anyOf:
          - $ref: '#/components/schemas/Vectors'
          - type: 'null'
          default: null
          description: What a gyroscope reads.
        position:
          anyOf:
          - $ref: '#/components/schemas/Vectors'
          - type: 'null'
          default: null
          description: A path in the world's axes, in place of `acceleration`.
        orientation:
          anyOf:
          - $ref: '#/components/schemas/Quaternions'
          - type: 'null'
          default: null
          description: In place of `angular_velocity`.
        euler_deg:
          anyOf:
          - $ref: '#/components/schemas/EulerAngles'
          - type: 'null'
          default: null
          description: In place of `orientation`.
        speed:
          anyOf:
          - items:
              type: number
            type: array
          - type: 'null'
          default: null
          description: Along the road, in place of `acceleration`. Give bends as a yaw rate in `angular_velocity.z`,
            as `heading_deg`, or as `euler_deg.yaw`.
          title: Speed
        heading_deg:
          anyOf:
          - items:
              type: number
            type: array
          - type: 'null'
          default: null
          description: Clockwise from north, in place of `orientation`.
          title: Heading Deg
        latitude_deg:
          anyOf:
          - items:
              type: number
            type: array
          - type: 'null'
          default: null
          description: With `longitude_deg`, in place of `acceleration`.
          title: Latitude Deg
        longitude_deg:
          anyOf:
          - items:
              type: number
            type: array
          - type: 'null'
          default: null
          title: Longitude Deg
      title: Motion
      type: object
    NamedRide:
      additionalProperties: false
      description: One of several rides.
      properties:
        motion:
          anyOf:
          - $ref: '#/components/schemas/Motion'
          - type: 'null'
          default: null
          description: The vehicle's or the head's motion.
        virtual_motion:
          anyOf:
          - $ref: '#/components/schemas/Motion'
          - type: 'null'
          default: null
          description: The VR camera's path through the virtual world.
        name:
          anyOf:
          - maxLength: 255
            type: string
          - type: 'null'
          default: null
          description: Given back as it is.
          title: Name
      title: NamedRide
      type: object
    Notice:
      properties:
        code:
          type: string
          title: Code
          description: A stable name for programs. New ones may appear.
        message:
          type: string
          title: Message
          description: The same for people.
      type: object
      required:
      - code
      - message
      title: Notice
      description: Something that was assumed or mended, or that limits the result.
    Offset:
      properties:
        x:
          type: number
          maximum: 500.0
          minimum: -500.0
          title: X
          default: 0
        y:
          type: number
          maximum: 500.0
          minimum: -500.0
          title: Y
          default: 0
        z:
          type: number
          maximum: 500.0
          minimum: -500.0
          title: Z
          default: 0
      additionalProperties: false
      type: object
      title: Offset
      description: 'In metres: forward, left and up.'
    Options:
      additionalProperties: false
      description: Choices about the simulation and its report.
      properties:
        window_s:
          default: 1.0
          description: The reporting window, a multiple of 0.05 s.
          maximum: 86400
          minimum: 0.05
          title: Window S
          type: number
        seed:
          default: 0
          description: Seeds the neurons' noise. The same seed, the same answer.
          exclusiveMaximum: 9007199254740992
          minimum: 0
          title: Seed
          type: integer
        rider:
          $ref: '#/components/schemas/Rider'
          default:
            view: cabin
            cues: false
            head_offset_m: null
            self_moved: null
            susceptibility_percentile: null
            ratings: []
            profile: null
        afferents:
          default: 128
          description: Otolith afferents, in opposed pairs. More give a narrower posterior.
          maximum: 1000000
          minimum: 12
          multipleOf: 2
          title: Afferents
          type: integer
        irregular_share:
          default: 0.25
          description: The share of afferents that are irregular. Between 0 and 1, each kind has at least
            6.
          maximum: 1
          minimum: 0
          title: Irregular Share
          type: number
        noise_scale:
          default: 1.0
          description: Multiplies the sd of the otolith afferents' noise. For lif and exwald only.
          maximum: 4
          minimum: 0.25
          title: Noise Scale
          type: number
        spiking:
          default: lif
          description: How afferents fire. GET /v1/models describes this and the other stages.
          enum:
          - lif
          - poisson
          - exwald
          - hodgkin-huxley
          title: Spiking
          type: string
        decoder:
          default: bayesian
          description: How spikes become force. The reniers ones decode z only.
          enum:
          - bayesian
          - reniers-0
          - reniers-1
          - reniers-2
          - reniers-3
          - reniers-4
          - reniers-5
          title: Decoder
          type: string
        decoder_frequency_hz:
          anyOf:
          - maximum: 100
            minimum: 0
            type: number
          - type: 'null'
          default: null
          description: The frequency at which a reniers decoder takes the afferents' gain; 1 Hz if left
            out.
          title: Decoder Frequency Hz
        velocity_storage:
          default: observer
          description: How the canals' signal becomes angular velocity.
          enum:
          - observer
          - kalman
          - particle
          title: Velocity Storage
          type: string
        tilt:
          default: direct
          description: How tilt is told from translation.
          enum:
          - direct
          - eliasmith
          title: Tilt
          type: string
        detail:
          anyOf:
          - $ref: '#/components/schemas/Span'
          - type: 'null'
          default: null
          description: Also give the spike times, prior and posterior in this stretch. Its seconds times
            the afferents may be at most 5,000.
      title: Options
      type: object
    Outcome:
      properties:
        name:
          anyOf:
          - type: string
          - type: 'null'
          title: Name
        duration_s:
          type: number
          title: Duration S
          description: Of the candidate.
        msi_percent:
          type: number
          title: Msi Percent
          description: At the candidate's end.
        current_msi_percent:
          type: number
          title: Current Msi Percent
          description: The level that recovers at rest.
        added_dose_nat_s:
          type: number
          title: Added Dose Nat S
          description: The figure to rank by. Lower is kinder. It includes the 10 s after the candidate's
            end, with its last sample held.
        added_misc:
          type: number
          title: Added Misc
          description: How much higher this rider's MISC is 60 s from now, or at the candidate's end if
            that is later, than if all motion stopped now.
        gradient:
          anyOf:
          - $ref: '#/components/schemas/Gradient'
          - type: 'null'
          description: There if the request asked for it.
      type: object
      required:
      - name
      - duration_s
      - msi_percent
      - current_msi_percent
      - added_dose_nat_s
      - added_misc
      - gradient
      title: Outcome
      description: What one candidate would do.
    Outlook:
      properties:
        msi_percent_30_min:
          type: number
          title: Msi Percent 30 Min
        msi_percent_60_min:
          type: number
          title: Msi Percent 60 Min
        msi_percent_120_min:
          type: number
          title: Msi Percent 120 Min
        minutes_to_10_percent:
          anyOf:
          - type: number
          - type: 'null'
          title: Minutes To 10 Percent
          description: From the start. Null if never.
        nausea_percent_30_min:
          type: number
          title: Nausea Percent 30 Min
        nausea_percent_60_min:
          type: number
          title: Nausea Percent 60 Min
        nausea_percent_120_min:
          type: number
          title: Nausea Percent 120 Min
        minutes_to_nausea:
          anyOf:
          - type: number
          - type: 'null'
          title: Minutes To Nausea
          description: From the start, until this rider's median MISC is 6. Null if never.
      type: object
      required:
      - msi_percent_30_min
      - msi_percent_60_min
      - msi_percent_120_min
      - minutes_to_10_percent
      - nausea_percent_30_min
      - nausea_percent_60_min
      - nausea_percent_120_min
      - minutes_to_nausea
      title: Outlook
      description: If the ride goes on like this. A time that it has already passed has its real value.
    PerAxis:
      properties:
        x:
          type: number
          title: X
        y:
          type: number
          title: Y
        z:
          type: number
          title: Z
      type: object
      required:
      - x
      - y
      - z
      title: PerAxis
      description: 'On `ros` axes: forward, left and up.'
    Prediction:
      properties:
        id:
          type: string
          title: Id
        status:
          type: string
          enum:
          - queued
          - running
          - succeeded
          - failed
          - canceled
          title: Status
        cached:
          type: boolean
          title: Cached
          description: True if an equal request's simulation served this one.
        progress:
          type: number
          title: Progress
          description: From 0 to 1.
        model_version:
          type: string
          title: Model Version
          description: Changes whenever a result could.
        error:
          anyOf:
          - $ref: '#/components/schemas/Problem'
          - type: 'null'
          description: Why it failed.
        result:
          anyOf:
          - $ref: '#/components/schemas/Result'
          - type: 'null'
          description: There once it has succeeded.
      type: object
      required:
      - id
      - status
      - cached
      - progress
      - model_version
      - error
      - result
      title: Prediction
      description: One envelope, whatever the status.
    PredictionRequest:
      additionalProperties: false
      description: One ride.
      examples:
      - motion:
          acceleration:
            z:
            - 9.81
            - 9.94
            - 10.06
            - 10.18
            - 10.29
            - 10.4
            - 10.49
            - 10.58
            - 10.65
            - 10.71
            - 10.76
            - 10.79
            - 10.81
            - 10.81
            - 10.79
            - 10.76
            - 10.71
            - 10.65
            - 10.58
            - 10.49
            - 10.4
            - 10.29
            - 10.18
            - 10.06
            - 9.94
            - 9.81
            - 9.68
            - 9.56
            - 9.44
            - 9.33
            - 9.22
            - 9.13
            - 9.04
            - 8.97
            - 8.91
            - 8.86
            - 8.83
            - 8.81
            - 8.81
            - 8.83
            - 8.86
            - 8.91
            - 8.97
            - 9.04
            - 9.13
            - 9.22
            - 9.33
            - 9.44
            - 9.56
            - 9.68
          sample_rate_hz: 10
        options:
          window_s: 1.0
      properties:
        motion:
          anyOf:
          - $ref: '#/components/schemas/Motion'
          - type: 'null'
          default: null
          description: The vehicle's or the head's motion.
        virtual_motion:
          anyOf:
          - $ref: '#/components/schemas/Motion'
          - type: 'null'
          default: null
          description: The VR camera's path through the virtual world.
        options:
          $ref: '#/components/schemas/Options'
          default:
            window_s: 1.0
            seed: 0
            rider:
              cues: false
              head_offset_m: null
              profile: null
              ratings: []
              self_moved: null
              susceptibility_percentile: null
              view: cabin
            afferents: 128
            irregular_share: 0.25
            noise_scale: 1.0
            spiking: lif
            decoder: bayesian
            decoder_frequency_hz: null
            velocity_storage: observer
            tilt: direct
            detail: null
      title: PredictionRequest
      type: object
    Problem:
      properties:
        type:
          type: string
          title: Type
          default: about:blank
        title:
          type: string
          title: Title
          description: The status, in words.
        status:
          type: integer
          title: Status
        code:
          type: string
          title: Code
          description: A stable name for the cause. New ones may appear.
        detail:
          type: string
          title: Detail
          description: The field or line, the cause and the cure.
        columns:
          anyOf:
          - items:
              type: string
            type: array
          - type: 'null'
          title: Columns
          description: If a file could not be used, its columns, for `motion.columns`.
        expected_n:
          anyOf:
          - type: integer
          - type: 'null'
          title: Expected N
          description: For a chunk out of order, the next one's n.
        retry_after_s:
          anyOf:
          - type: integer
          - type: 'null'
          title: Retry After S
          description: As in the Retry-After header.
      type: object
      required:
      - title
      - status
      - code
      - detail
      title: Problem
      description: An error, as in RFC 9457.
    Profile:
      properties:
        format:
          type: integer
          maximum: 1.0
          minimum: 1.0
          title: Format
          description: The version of this object's form.
        ratings:
          type: integer
          maximum: 1000000000000.0
          minimum: 0.0
          title: Ratings
          description: How many it has learnt from.
        susceptibility:
          $ref: '#/components/schemas/Estimate'
          description: The natural log of the median person's threshold over this rider's.
        recovery:
          $ref: '#/components/schemas/Estimate'
          description: 'How quickly symptoms follow the motion: 1 is three times the median pace, and
            -1 a third of it.'
        correlation:
          type: number
          exclusiveMaximum: 1.0
          exclusiveMinimum: -1.0
          title: Correlation
          description: Of the two estimates.
      additionalProperties: false
      type: object
      required:
      - format
      - ratings
      - susceptibility
      - recovery
      - correlation
      title: Profile
      description: What is known of one rider. Keep it whole, and send it back as `options.rider.profile`.
    Quaternions:
      additionalProperties: false
      description: A unit quaternion for each sample, which turns the body's axes to the world's.
      properties:
        x:
          anyOf:
          - items:
              type: number
            type: array
          - type: 'null'
          default: null
          title: X
        y:
          anyOf:
          - items:
              type: number
            type: array
          - type: 'null'
          default: null
          title: Y
        z:
          anyOf:
          - items:
              type: number
            type: array
          - type: 'null'
          default: null
          title: Z
        w:
          anyOf:
          - items:
              type: number
            type: array
          - type: 'null'
          default: null
          title: W
      title: Quaternions
      type: object
    Rating:
      properties:
        time_s:
          type: number
          maximum: 10000000.0
          minimum: 0.0
          title: Time S
          description: From the ride's first sample.
        misc:
          type: number
          maximum: 10.0
          minimum: 0.0
          title: Misc
          description: 0 is nothing, 6 the first nausea, 10 vomiting.
      additionalProperties: false
      type: object
      required:
      - time_s
      - misc
      title: Rating
      description: What the rider said.
    Readiness:
      properties:
        status:
          type: string
          const: ok
          title: Status
        workers:
          type: integer
          title: Workers
          description: Warm workers that take any work.
        live_workers:
          type: integer
          title: Live Workers
          description: Warm workers that are kept for streams.
      type: object
      required:
      - status
      - workers
      - live_workers
      title: Readiness
    Result:
      properties:
        summary:
          $ref: '#/components/schemas/Summary'
        input:
          $ref: '#/components/schemas/InputReport'
          description: Of `motion`, or of `virtual_motion` if it is alone.
        virtual_input:
          anyOf:
          - $ref: '#/components/schemas/InputReport'
          - type: 'null'
        warnings:
          items:
            $ref: '#/components/schemas/Notice'
          type: array
          title: Warnings
        windows:
          $ref: '#/components/schemas/Windows'
        rider:
          $ref: '#/components/schemas/RiderReport'
        detail:
          anyOf:
          - $ref: '#/components/schemas/Detail'
          - type: 'null'
          description: There if `options.detail` asked for it.
      type: object
      required:
      - summary
      - input
      - virtual_input
      - warnings
      - windows
      - rider
      - detail
      title: Result
      description: What a ride does to people.
    Rider:
      additionalProperties: false
      description: The person who rides.
      properties:
        view:
          default: cabin
          description: '`cabin` is reading, a screen or shut eyes.'
          enum:
          - cabin
          - outside
          title: View
          type: string
        cues:
          default: false
          description: True if the rider is told of motion before it comes.
          title: Cues
          type: boolean
        head_offset_m:
          anyOf:
          - $ref: '#/components/schemas/Offset'
          - type: 'null'
          default: null
          description: From the sensor to the head. Rotation makes a force there.
        self_moved:
          anyOf:
          - type: boolean
          - type: 'null'
          default: null
          description: True if `motion` is the rider's own walking and looking about, which causes no
            conflict. Left out, it is true with `virtual_motion`, and else false.
          title: Self Moved
        susceptibility_percentile:
          anyOf:
          - maximum: 99
            minimum: 1
            type: number
          - type: 'null'
          default: null
          description: The share of people who are harder to sicken. Left out, the rider is anyone.
          title: Susceptibility Percentile
        ratings:
          default: []
          description: A window uses only those before its end.
          items:
            $ref: '#/components/schemas/Rating'
          maxItems: 10000
          title: Ratings
          type: array
        profile:
          anyOf:
          - $ref: '#/components/schemas/Profile'
          - type: 'null'
          default: null
          description: An earlier result's `summary.rider_profile`. It takes the place of `susceptibility_percentile`.
      title: Rider
      type: object
    RiderReport:
      properties:
        view:
          type: string
          enum:
          - cabin
          - outside
          title: View
          description: '`cabin` is reading, a screen or shut eyes.'
          default: cabin
        cues:
          type: boolean
          title: Cues
          description: True if the rider is told of motion before it comes.
          default: false
        head_offset_m:
          anyOf:
          - $ref: '#/components/schemas/Offset'
          - type: 'null'
          description: From the sensor to the head. Rotation makes a force there.
        self_moved:
          anyOf:
          - type: boolean
          - type: 'null'
          title: Self Moved
          description: True if `motion` is the rider's own walking and looking about, which causes no
            conflict. Left out, it is true with `virtual_motion`, and else false.
        susceptibility_percentile:
          anyOf:
          - type: number
            maximum: 99.0
            minimum: 1.0
          - type: 'null'
          title: Susceptibility Percentile
          description: The share of people who are harder to sicken. Left out, the rider is anyone.
        ratings:
          items:
            $ref: '#/components/schemas/Rating'
          type: array
          maxItems: 10000
          title: Ratings
          description: A window uses only those before its end.
          default: []
      additionalProperties: false
      type: object
      title: RiderReport
      description: '`options.rider` as it was given, but for the profile.'
    Samples:
      additionalProperties: false
      description: The samples of a motion.
      properties:
        time_s:
          anyOf:
          - items:
              type: number
            type: array
          - type: 'null'
          default: null
          description: Time stamps, in place of `sample_rate_hz`.
          title: Time S
        acceleration:
          anyOf:
          - $ref: '#/components/schemas/Vectors'
          - type: 'null'
          default: null
          description: What an accelerometer reads, with or without gravity.
        angular_velocity:
          anyOf:
          - $ref: '#/components/schemas/Vectors'
          - type: 'null'
          default: null
          description: What a gyroscope reads.
        position:
          anyOf:
          - $ref: '#/components/schemas/Vectors'
          - type: 'null'
          default: null
          description: A path in the world's axes, in place of `acceleration`.
        orientation:
          anyOf:
          - $ref: '#/components/schemas/Quaternions'
          - type: 'null'
          default: null
          description: In place of `angular_velocity`.
        euler_deg:
          anyOf:
          - $ref: '#/components/schemas/EulerAngles'
          - type: 'null'
          default: null
          description: In place of `orientation`.
        speed:
          anyOf:
          - items:
              type: number
            type: array
          - type: 'null'
          default: null
          description: Along the road, in place of `acceleration`. Give bends as a yaw rate in `angular_velocity.z`,
            as `heading_deg`, or as `euler_deg.yaw`.
          title: Speed
        heading_deg:
          anyOf:
          - items:
              type: number
            type: array
          - type: 'null'
          default: null
          description: Clockwise from north, in place of `orientation`.
          title: Heading Deg
        latitude_deg:
          anyOf:
          - items:
              type: number
            type: array
          - type: 'null'
          default: null
          description: With `longitude_deg`, in place of `acceleration`.
          title: Latitude Deg
        longitude_deg:
          anyOf:
          - items:
              type: number
            type: array
          - type: 'null'
          default: null
          title: Longitude Deg
      title: Samples
      type: object
    ShareByCause:
      properties:
        turning:
          type: number
          title: Turning
          description: The scene turns, smoothly or in snaps, and the head not.
        acceleration:
          type: number
          title: Acceleration
          description: Force that is seen or felt, and tilt of the scene.
        lag:
          type: number
          title: Lag
          description: The scene follows the head, but late.
      type: object
      required:
      - turning
      - acceleration
      - lag
      title: ShareByCause
      description: Shares of the conflict's time integral.
    Span:
      additionalProperties: false
      description: A stretch of the ride, rounded to 0.05 s.
      properties:
        start_s:
          maximum: 10000000.0
          minimum: 0
          title: Start S
          type: number
        end_s:
          exclusiveMinimum: 0
          maximum: 10000000.0
          title: End S
          type: number
      required:
      - start_s
      - end_s
      title: Span
      type: object
    Stream:
      properties:
        id:
          type: string
          title: Id
        next_n:
          type: integer
          title: Next N
          description: The number of the next chunk.
        input:
          anyOf:
          - $ref: '#/components/schemas/InputReport'
          - type: 'null'
          description: Null until a second of samples has come.
        virtual_input:
          anyOf:
          - $ref: '#/components/schemas/InputReport'
          - type: 'null'
        warnings:
          items:
            $ref: '#/components/schemas/Notice'
          type: array
          title: Warnings
        idle_expiry_s:
          type: integer
          title: Idle Expiry S
          description: It is forgotten this long after its last chunk.
        summary:
          anyOf:
          - $ref: '#/components/schemas/Summary'
          - type: 'null'
          description: Null before the first chunk.
      type: object
      required:
      - id
      - next_n
      - input
      - virtual_input
      - warnings
      - idle_expiry_s
      - summary
      title: Stream
      description: An open stream.
    StreamAnswer:
      properties:
        id:
          type: string
          title: Id
        next_n:
          type: integer
          title: Next N
          description: The number of the next chunk.
        input:
          anyOf:
          - $ref: '#/components/schemas/InputReport'
          - type: 'null'
          description: Null until a second of samples has come.
        virtual_input:
          anyOf:
          - $ref: '#/components/schemas/InputReport'
          - type: 'null'
        warnings:
          items:
            $ref: '#/components/schemas/Notice'
          type: array
          title: Warnings
        model_version:
          type: string
          title: Model Version
        summary:
          $ref: '#/components/schemas/Summary'
        windows:
          $ref: '#/components/schemas/Windows'
      type: object
      required:
      - id
      - next_n
      - input
      - virtual_input
      - warnings
      - model_version
      - summary
      - windows
      title: StreamAnswer
      description: The windows that a chunk completed, and the summary so far.
    StreamForecast:
      properties:
        msi_percent:
          type: number
          title: Msi Percent
          description: Before any candidate.
        kindest:
          type: integer
          title: Kindest
          description: The index of the candidate that adds the least dose.
        candidates:
          items:
            $ref: '#/components/schemas/Outcome'
          type: array
          title: Candidates
          description: In the order in which they were sent.
        id:
          type: string
          title: Id
        next_n:
          type: integer
          title: Next N
          description: The number of the next chunk.
        model_version:
          type: string
          title: Model Version
      type: object
      required:
      - msi_percent
      - kindest
      - candidates
      - id
      - next_n
      - model_version
      title: StreamForecast
      description: From the state before chunk `next_n`.
    StreamRequest:
      additionalProperties: false
      description: How to read the chunks. What is left out is worked out from the first second, for good.
      examples:
      - motion:
          sample_rate_hz: 10
      properties:
        motion:
          anyOf:
          - $ref: '#/components/schemas/Declared'
          - type: 'null'
          default: null
          description: The vehicle's or the head's motion.
        virtual_motion:
          anyOf:
          - $ref: '#/components/schemas/Declared'
          - type: 'null'
          default: null
          description: Give it, even as `{}`, if chunks will carry the VR camera's path.
        options:
          $ref: '#/components/schemas/Options'
          default:
            window_s: 1.0
            seed: 0
            rider:
              cues: false
              head_offset_m: null
              profile: null
              ratings: []
              self_moved: null
              susceptibility_percentile: null
              view: cabin
            afferents: 128
            irregular_share: 0.25
            noise_scale: 1.0
            spiking: lif
            decoder: bayesian
            decoder_frequency_hz: null
            velocity_storage: observer
            tilt: direct
            detail: null
      title: StreamRequest
      type: object
    Stretch:
      properties:
        start_s:
          type: number
          title: Start S
        end_s:
          type: number
          title: End S
        share:
          type: number
          title: Share
          description: Of the conflict's time integral over the whole ride.
        axis:
          type: string
          enum:
          - x
          - y
          - z
          title: Axis
          description: The axis that gave most of it.
        cause:
          anyOf:
          - type: string
            enum:
            - acceleration
            - turning
            - lag
          - type: 'null'
          title: Cause
          description: With `virtual_motion`, what gave most of it.
      type: object
      required:
      - start_s
      - end_s
      - share
      - axis
      - cause
      title: Stretch
    Summary:
      properties:
        duration_s:
          type: number
          title: Duration S
          description: The time that was simulated.
        misc:
          type: number
          title: Misc
          description: 'The rider''s median MISC at the end: 0 is nothing, 6 the first nausea and 10 vomiting.'
        peak_misc:
          type: number
          title: Peak Misc
          description: The highest that it has been.
        misc_interval:
          $ref: '#/components/schemas/Interval'
          description: Holds 90 % of such riders' ratings at the end.
        nausea_percent:
          type: number
          title: Nausea Percent
          description: The share of such riders who have reached MISC 6 by the ride's end.
        msi_percent:
          type: number
          title: Msi Percent
          description: The share of such riders expected to have vomited by the ride's end.
        msi_interval_percent:
          $ref: '#/components/schemas/Interval'
          description: As wide as it took to hold 90 % of the human data when each condition was left
            out of the fit. It does not allow for extrapolation.
        extrapolation:
          type: boolean
          title: Extrapolation
          description: Whether the ride is unlike those in the human data.
        extrapolation_reasons:
          items:
            $ref: '#/components/schemas/Notice'
          type: array
          title: Extrapolation Reasons
        outlook:
          $ref: '#/components/schemas/Outlook'
        dose_nat_s:
          type: number
          title: Dose Nat S
          description: The conflict's time integral, with no recovery.
        dose_share:
          $ref: '#/components/schemas/DoseShare'
        worst_stretches:
          items:
            $ref: '#/components/schemas/Stretch'
          type: array
          title: Worst Stretches
          description: Up to five of 10 s that do not overlap, worst first.
        msdv:
          $ref: '#/components/schemas/PerAxis'
          description: ISO 2631-1's dose value, in m/s^1.5.
        baselines:
          $ref: '#/components/schemas/Baselines'
        events:
          $ref: '#/components/schemas/Events'
        rider_profile:
          $ref: '#/components/schemas/Profile'
        vr:
          anyOf:
          - $ref: '#/components/schemas/VrSummary'
          - type: 'null'
          description: There with `virtual_motion`.
      type: object
      required:
      - duration_s
      - misc
      - peak_misc
      - misc_interval
      - nausea_percent
      - msi_percent
      - msi_interval_percent
      - extrapolation
      - extrapolation_reasons
      - outlook
      - dose_nat_s
      - dose_share
      - worst_stretches
      - msdv
      - baselines
      - events
      - rider_profile
      - vr
      title: Summary
      description: The whole ride.
    Tilt:
      properties:
        roll:
          items:
            type: number
          type: array
          title: Roll
        pitch:
          items:
            type: number
          type: array
          title: Pitch
      type: object
      required:
      - roll
      - pitch
      title: Tilt
      description: Of the perceived vertical. Roll is positive to the right, and pitch nose down.
    Upload:
      type: object
      title: Upload
      description: Give `file`, or `virtual_file`, or both.
      additionalProperties: false
      properties:
        file:
          type: array
          minItems: 1
          items:
            type: string
            format: binary
          description: Telemetry files.
        motion:
          $ref: '#/components/schemas/DeclaredForFiles'
        virtual_file:
          type: array
          minItems: 1
          items:
            type: string
            format: binary
          description: The VR camera's path.
        virtual_motion:
          $ref: '#/components/schemas/DeclaredForFiles'
        options:
          $ref: '#/components/schemas/Options'
    Vectors:
      additionalProperties: false
      description: One value a sample on each axis. A missing axis is zero.
      properties:
        x:
          anyOf:
          - items:
              type: number
            type: array
          - type: 'null'
          default: null
          title: X
        y:
          anyOf:
          - items:
              type: number
            type: array
          - type: 'null'
          default: null
          title: Y
        z:
          anyOf:
          - items:
              type: number
            type: array
          - type: 'null'
          default: null
          title: Z
      title: Vectors
      type: object
    VrSummary:
      properties:
        fms_mean:
          type: number
          title: Fms Mean
          description: The mean of `windows.fms`, from 0 to 20.
        fms_peak:
          type: number
          title: Fms Peak
        comfort:
          type: string
          enum:
          - comfortable
          - moderate
          - intense
          title: Comfort
          description: Saccule's own classes. Intense is a mean of 5 or a peak of 10, and moderate a mean
            of 2 or a peak of 5.
        share_by_cause:
          $ref: '#/components/schemas/ShareByCause'
        lag_ms:
          anyOf:
          - type: number
          - type: 'null'
          title: Lag Ms
          description: How long the camera follows after the head, up to 500. Null unless both paths are
            given, the head moves and the camera follows it.
      type: object
      required:
      - fms_mean
      - fms_peak
      - comfort
      - share_by_cause
      - lag_ms
      title: VrSummary
    Windows:
      properties:
        end_s:
          items:
            type: number
          type: array
          title: End S
          description: The window's end, from the first sample.
        input_acceleration:
          $ref: '#/components/schemas/ByAxis'
          description: The window's mean of what was sent, in m/s^2, to compare the estimate with.
        acceleration:
          $ref: '#/components/schemas/ByAxis'
          description: The decoder's estimate of the window's mean, in m/s^2. It includes gravity exactly
            when the input did.
        posterior_sd:
          $ref: '#/components/schemas/ByAxis'
          description: The sd of that estimate, in m/s^2.
        perceived_translation:
          $ref: '#/components/schemas/ByAxis'
          description: The part of the decoded force that is not taken for gravity, in m/s^2.
        perceived_tilt_deg:
          $ref: '#/components/schemas/Tilt'
        surprise_nats:
          items:
            type: number
          type: array
          title: Surprise Nats
          description: The mean KL divergence of the decoder's posterior from its prior, per 50 ms.
        conflict_nats:
          items:
            type: number
          type: array
          title: Conflict Nats
          description: The mean KL divergence between the sensed and the expected vertical. In VR, also
            the motion that is seen and not felt, on the same scale.
        msi_percent:
          items:
            type: number
          type: array
          title: Msi Percent
          description: The share of such riders expected to have vomited. It never falls.
        current_msi_percent:
          items:
            type: number
          type: array
          title: Current Msi Percent
          description: The same scale for the load at that moment, which recovers at rest.
        svc_misc:
          items:
            type: number
          type: array
          title: Svc Misc
          description: The SVC baseline's MISC, from 0 to 10.
        linear_mismatch:
          items:
            type: number
          type: array
          title: Linear Mismatch
          description: 'Only with `virtual_motion`: the mean size of the force that the scene implies
            less the decoded one, in m/s^2.'
        angular_mismatch:
          items:
            type: number
          type: array
          title: Angular Mismatch
          description: 'Only with `virtual_motion`: the mean size of the scene''s angular velocity less
            the head''s, in rad/s.'
        misc:
          items:
            type: number
          type: array
          title: Misc
          description: 'The rider''s median MISC: 0 is nothing, 6 the first nausea and 10 vomiting.'
        misc_interval:
          $ref: '#/components/schemas/MiscBand'
        nausea_percent:
          items:
            type: number
          type: array
          title: Nausea Percent
          description: The share of such riders who have reached MISC 6. It never falls.
        fms:
          items:
            type: number
          type: array
          title: Fms
          description: 'Only with `virtual_motion`: the mean FMS rating expected, from 0 to 20.'
        camera_position:
          $ref: '#/components/schemas/ByAxis'
          description: 'Only with `virtual_motion`: metres from where its path began.'
      type: object
      required:
      - end_s
      - input_acceleration
      - acceleration
      - posterior_sd
      - perceived_translation
      - perceived_tilt_deg
      - surprise_nats
      - conflict_nats
      - msi_percent
      - current_msi_percent
      - svc_misc
      - misc
      - misc_interval
      - nausea_percent
      title: Windows
      description: Columns with one value a window. The last window may be short.
  securitySchemes:
    key:
      type: http
      scheme: bearer
