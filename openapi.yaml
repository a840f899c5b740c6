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
          description: Keep the motion for as long as the result, so that the `detail` route can use it.
          default: false
          title: Keep Motion
        description: Keep the motion for as long as the result, so that the `detail` route can use it.
      - name: prefer
        in: header
        required: false
        schema:
          type: string
          description: '`wait=N` waits up to N seconds, and `respond-async` does not wait. On a chunk,
            `return=minimal` asks for a short answer.'
          default: ''
          title: Prefer
        description: '`wait=N` waits up to N seconds, and `respond-async` does not wait. On a chunk, `return=minimal`
          asks for a short answer.'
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
          description: The service has no API keys, and the request's Origin or Host is not allowed.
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
          description: Redis is down, its memory or disk is full, or no worker answers. See Retry-After.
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
          description: The Content-Type or Content-Encoding is not supported.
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
      description: 'Get a prediction''s status, progress and result. `Prefer: wait=N` waits for it to
        finish.'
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
          description: '`wait=N` waits up to N seconds, and `respond-async` does not wait. On a chunk,
            `return=minimal` asks for a short answer.'
          default: ''
          title: Prefer
        description: '`wait=N` waits up to N seconds, and `respond-async` does not wait. On a chunk, `return=minimal`
          asks for a short answer.'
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
          description: The service has no API keys, and the request's Origin or Host is not allowed.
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
          description: Redis is down, its memory or disk is full, or no worker answers. See Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '404':
          description: The id is unknown. It may have expired or been deleted.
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
      description: Stop a prediction, and delete it with its data and its cache entry.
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
          description: The service has no API keys, and the request's Origin or Host is not allowed.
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
          description: Redis is down, its memory or disk is full, or no worker answers. See Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '404':
          description: The id is unknown. It may have expired or been deleted.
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
      description: Stop a prediction. One that has already finished is not changed.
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
          description: The service has no API keys, and the request's Origin or Host is not allowed.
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
          description: Redis is down, its memory or disk is full, or no worker answers. See Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '404':
          description: The id is unknown. It may have expired or been deleted.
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
      description: Get the windows as a table, with one row for each window.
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
          description: The service has no API keys, and the request's Origin or Host is not allowed.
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
          description: Redis is down, its memory or disk is full, or no worker answers. See Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '404':
          description: The id is unknown. It may have expired or been deleted.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '409':
          description: The request conflicts with the present state, as a chunk out of order does.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      security:
      - key: []
      - {}
  /v1/predictions/{id}/windows.geojson:
    get:
      tags:
      - predictions
      summary: Get Windows Geojson
      description: Get the path as a FeatureCollection, with a line and the figures for each window.
      operationId: get_windows_geojson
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
          description: GeoJSON, as in RFC 7946. A ride with no places gets 422.
          content:
            application/geo+json:
              schema:
                type: object
        '401':
          description: The service has API keys, and the request has none of them.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The service has no API keys, and the request's Origin or Host is not allowed.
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
          description: Redis is down, its memory or disk is full, or no worker answers. See Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '404':
          description: The id is unknown. It may have expired or been deleted.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '409':
          description: The request conflicts with the present state, as a chunk out of order does.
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
      description: Get the spikes, prior and posterior in a stretch of a ride sent with `keep_motion`.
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
          description: The time in seconds from the ride's first sample.
          title: Start S
        description: The time in seconds from the ride's first sample.
      - name: end_s
        in: query
        required: true
        schema:
          type: number
          description: The end of the stretch. Its length is limited as in `options.detail`.
          title: End S
        description: The end of the stretch. Its length is limited as in `options.detail`.
      - name: prefer
        in: header
        required: false
        schema:
          type: string
          description: '`wait=N` waits up to N seconds, and `respond-async` does not wait. On a chunk,
            `return=minimal` asks for a short answer.'
          default: ''
          title: Prefer
        description: '`wait=N` waits up to N seconds, and `respond-async` does not wait. On a chunk, `return=minimal`
          asks for a short answer.'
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
          description: The service has no API keys, and the request's Origin or Host is not allowed.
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
          description: Redis is down, its memory or disk is full, or no worker answers. See Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '404':
          description: The id is unknown. It may have expired or been deleted.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '409':
          description: The request conflicts with the present state, as a chunk out of order does.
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
          description: The service has no API keys, and the request's Origin or Host is not allowed.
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
          description: Redis is down, its memory or disk is full, or no worker answers. See Retry-After.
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
          description: The Content-Type or Content-Encoding is not supported.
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
      description: Get the number of the next chunk, and the summary so far.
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
          description: The service has no API keys, and the request's Origin or Host is not allowed.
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
          description: Redis is down, its memory or disk is full, or no worker answers. See Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '404':
          description: The id is unknown. It may have expired or been deleted.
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
      description: Get the last windows and the final summary, and delete the stream.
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
          description: '`wait=N` waits up to N seconds, and `respond-async` does not wait. On a chunk,
            `return=minimal` asks for a short answer.'
          default: ''
          title: Prefer
        description: '`wait=N` waits up to N seconds, and `respond-async` does not wait. On a chunk, `return=minimal`
          asks for a short answer.'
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
          description: The service has no API keys, and the request's Origin or Host is not allowed.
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
          description: Redis is down, its memory or disk is full, or no worker answers. See Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '404':
          description: The id is unknown. It may have expired or been deleted.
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
          description: The chunk's number, counting from 0.
          title: N
        description: The chunk's number, counting from 0.
      - name: prefer
        in: header
        required: false
        schema:
          type: string
          description: '`wait=N` waits up to N seconds, and `respond-async` does not wait. On a chunk,
            `return=minimal` asks for a short answer.'
          default: ''
          title: Prefer
        description: '`wait=N` waits up to N seconds, and `respond-async` does not wait. On a chunk, `return=minimal`
          asks for a short answer.'
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/StreamAnswer'
                - $ref: '#/components/schemas/MinimalAnswer'
                title: Response Put Chunk
        '401':
          description: The service has API keys, and the request has none of them.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The service has no API keys, and the request's Origin or Host is not allowed.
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
          description: Redis is down, its memory or disk is full, or no worker answers. See Retry-After.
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
          description: The Content-Type or Content-Encoding is not supported.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '404':
          description: The id is unknown. It may have expired or been deleted.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '409':
          description: The request conflicts with the present state, as a chunk out of order does.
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
      description: Predict what each candidate would add, without neural noise. The stream is not changed.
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
          description: '`wait=N` waits up to N seconds, and `respond-async` does not wait. On a chunk,
            `return=minimal` asks for a short answer.'
          default: ''
          title: Prefer
        description: '`wait=N` waits up to N seconds, and `respond-async` does not wait. On a chunk, `return=minimal`
          asks for a short answer.'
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
          description: The service has no API keys, and the request's Origin or Host is not allowed.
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
          description: Redis is down, its memory or disk is full, or no worker answers. See Retry-After.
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
          description: The Content-Type or Content-Encoding is not supported.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '404':
          description: The id is unknown. It may have expired or been deleted.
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
  /v1/streams/{id}/cost:
    get:
      tags:
      - streams
      summary: Get Cost
      description: Get the dose on level ground as a planner's quadratic cost. The stream is not changed.
      operationId: get_cost
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          description: The stream's id.
          title: Id
        description: The stream's id.
      - name: step_s
        in: query
        required: false
        schema:
          type: number
          maximum: 5
          minimum: 0.001
          description: The length of the planner's step.
          default: 0.1
          title: Step S
        description: The length of the planner's step.
      - name: prefer
        in: header
        required: false
        schema:
          type: string
          description: '`wait=N` waits up to N seconds, and `respond-async` does not wait. On a chunk,
            `return=minimal` asks for a short answer.'
          default: ''
          title: Prefer
        description: '`wait=N` waits up to N seconds, and `respond-async` does not wait. On a chunk, `return=minimal`
          asks for a short answer.'
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/StreamCost'
        '401':
          description: The service has API keys, and the request has none of them.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The service has no API keys, and the request's Origin or Host is not allowed.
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
          description: Redis is down, its memory or disk is full, or no worker answers. See Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '404':
          description: The id is unknown. It may have expired or been deleted.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      security:
      - key: []
      - {}
  /v1/streams/{id}/budget:
    get:
      tags:
      - streams
      summary: Get Budget
      description: Ask how gently to drive to keep this rider under a MISC. The stream is not changed.
      operationId: get_budget
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          description: The stream's id.
          title: Id
        description: The stream's id.
      - name: remaining_s
        in: query
        required: true
        schema:
          type: number
          maximum: 86400
          exclusiveMinimum: 0
          description: The time until arrival.
          title: Remaining S
        description: The time until arrival.
      - name: misc_limit
        in: query
        required: true
        schema:
          type: number
          maximum: 10
          exclusiveMinimum: 0
          description: The MISC to stay under. The first nausea is 6.
          title: Misc Limit
        description: The MISC to stay under. The first nausea is 6.
      - name: chance
        in: query
        required: false
        schema:
          type: number
          exclusiveMaximum: 1
          exclusiveMinimum: 0
          description: The chance of staying under the limit. 0.5 is the rider's median.
          default: 0.5
          title: Chance
        description: The chance of staying under the limit. 0.5 is the rider's median.
      - name: recent_s
        in: query
        required: false
        schema:
          type: number
          maximum: 600
          minimum: 10
          description: How many recent seconds of acceleration `scale` refers to.
          default: 180
          title: Recent S
        description: How many recent seconds of acceleration `scale` refers to.
      - name: prefer
        in: header
        required: false
        schema:
          type: string
          description: '`wait=N` waits up to N seconds, and `respond-async` does not wait. On a chunk,
            `return=minimal` asks for a short answer.'
          default: ''
          title: Prefer
        description: '`wait=N` waits up to N seconds, and `respond-async` does not wait. On a chunk, `return=minimal`
          asks for a short answer.'
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/StreamBudget'
        '401':
          description: The service has API keys, and the request has none of them.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The service has no API keys, and the request's Origin or Host is not allowed.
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
          description: Redis is down, its memory or disk is full, or no worker answers. See Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '404':
          description: The id is unknown. It may have expired or been deleted.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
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
          description: The number of items to skip.
          default: 0
          title: Offset
        description: The number of items to skip.
      - name: limit
        in: query
        required: false
        schema:
          type: integer
          maximum: 1000
          minimum: 0
          description: The largest number of items to return.
          default: 100
          title: Limit
        description: The largest number of items to return.
      - name: prefer
        in: header
        required: false
        schema:
          type: string
          description: '`wait=N` waits up to N seconds, and `respond-async` does not wait. On a chunk,
            `return=minimal` asks for a short answer.'
          default: ''
          title: Prefer
        description: '`wait=N` waits up to N seconds, and `respond-async` does not wait. On a chunk, `return=minimal`
          asks for a short answer.'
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
          description: The service has no API keys, and the request's Origin or Host is not allowed.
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
          description: Redis is down, its memory or disk is full, or no worker answers. See Retry-After.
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
          description: The Content-Type or Content-Encoding is not supported.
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
      description: 'Get a batch''s progress and a page of results. `Prefer: wait=N` waits for it to finish.'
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
          description: The number of items to skip.
          default: 0
          title: Offset
        description: The number of items to skip.
      - name: limit
        in: query
        required: false
        schema:
          type: integer
          maximum: 1000
          minimum: 0
          description: The largest number of items to return.
          default: 100
          title: Limit
        description: The largest number of items to return.
      - name: prefer
        in: header
        required: false
        schema:
          type: string
          description: '`wait=N` waits up to N seconds, and `respond-async` does not wait. On a chunk,
            `return=minimal` asks for a short answer.'
          default: ''
          title: Prefer
        description: '`wait=N` waits up to N seconds, and `respond-async` does not wait. On a chunk, `return=minimal`
          asks for a short answer.'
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
          description: The service has no API keys, and the request's Origin or Host is not allowed.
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
          description: Redis is down, its memory or disk is full, or no worker answers. See Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '404':
          description: The id is unknown. It may have expired or been deleted.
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
      description: Stop a batch, and delete it with its items and their cache entries.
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
          description: The service has no API keys, and the request's Origin or Host is not allowed.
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
          description: Redis is down, its memory or disk is full, or no worker answers. See Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '404':
          description: The id is unknown. It may have expired or been deleted.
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
          description: The number of items to skip.
          default: 0
          title: Offset
        description: The number of items to skip.
      - name: limit
        in: query
        required: false
        schema:
          type: integer
          maximum: 1000
          minimum: 0
          description: The largest number of items to return.
          default: 100
          title: Limit
        description: The largest number of items to return.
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
          description: The service has no API keys, and the request's Origin or Host is not allowed.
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
          description: Redis is down, its memory or disk is full, or no worker answers. See Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '404':
          description: The id is unknown. It may have expired or been deleted.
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
      description: Get one row for each item, the most sickening first. Items with no result come last.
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
      - name: order
        in: query
        required: false
        schema:
          enum:
          - msi
          - ranking
          type: string
          description: Sort the rows by `msi_percent`, or by the comparison's ranking.
          default: msi
          title: Order
        description: Sort the rows by `msi_percent`, or by the comparison's ranking.
      - name: prefer
        in: header
        required: false
        schema:
          type: string
          description: '`wait=N` waits up to N seconds, and `respond-async` does not wait. On a chunk,
            `return=minimal` asks for a short answer.'
          default: ''
          title: Prefer
        description: '`wait=N` waits up to N seconds, and `respond-async` does not wait. On a chunk, `return=minimal`
          asks for a short answer.'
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
          description: The service has no API keys, and the request's Origin or Host is not allowed.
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
          description: Redis is down, its memory or disk is full, or no worker answers. See Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '404':
          description: The id is unknown. It may have expired or been deleted.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      security:
      - key: []
      - {}
  /v1/batches/{id}/comparison:
    get:
      tags:
      - batches
      summary: Get Comparison
      description: Compare each group with the first. Items that have not finished are listed as left
        out.
      operationId: get_comparison
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          description: The batch's id.
          title: Id
        description: The batch's id.
      - name: field
        in: query
        required: false
        schema:
          anyOf:
          - type: string
          - type: 'null'
          description: A number in `summary`, such as `msdv.y`. The default is `outlook.nausea_percent_60_min`,
            or `vr.fms_mean` if all the rides are VR.
          title: Field
        description: A number in `summary`, such as `msdv.y`. The default is `outlook.nausea_percent_60_min`,
          or `vr.fms_mean` if all the rides are VR.
      - name: prefer
        in: header
        required: false
        schema:
          type: string
          description: '`wait=N` waits up to N seconds, and `respond-async` does not wait. On a chunk,
            `return=minimal` asks for a short answer.'
          default: ''
          title: Prefer
        description: '`wait=N` waits up to N seconds, and `respond-async` does not wait. On a chunk, `return=minimal`
          asks for a short answer.'
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Comparison'
        '401':
          description: The service has API keys, and the request has none of them.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The service has no API keys, and the request's Origin or Host is not allowed.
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
          description: Redis is down, its memory or disk is full, or no worker answers. See Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '404':
          description: The id is unknown. It may have expired or been deleted.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      security:
      - key: []
      - {}
  /v1/comparisons:
    post:
      tags:
      - batches
      summary: Create Comparison
      description: Compare summaries that you send back. Nothing is simulated or stored.
      operationId: create_comparison
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ComparisonRequest'
        required: true
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Comparison'
        '400':
          description: The body cannot be parsed.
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
        '403':
          description: The service has no API keys, and the request's Origin or Host is not allowed.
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
          description: The Content-Type or Content-Encoding is not supported.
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
          description: Redis is down, its memory or disk is full, or no worker answers. See Retry-After.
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
      description: List each stage's models, with their parameters, sources and calibrated ranges.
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
          description: The service has no API keys, and the request's Origin or Host is not allowed.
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
      description: Check that this process is alive. Redis is not checked, so its outage restarts no API.
      operationId: get_health
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Health'
        '403':
          description: The service has no API keys, and the request's Origin or Host is not allowed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /readyz:
    get:
      tags:
      - operation
      summary: Get Readiness
      description: Check that Redis answers, and that this process and a worker have compiled kernels.
      operationId: get_readiness
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Readiness'
        '403':
          description: The service has no API keys, and the request's Origin or Host is not allowed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: Redis is down, its memory or disk is full, or no worker answers. See Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /metrics:
    get:
      tags:
      - operation
      summary: Get Metrics
      description: Get the metrics for Prometheus. This works even while Redis is down.
      operationId: get_metrics
      responses:
        '200':
          description: Successful Response
          content:
            text/plain:
              schema:
                type: string
        '403':
          description: The service has no API keys, and the request's Origin or Host is not allowed.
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
    AxisWeights:
      properties:
        x:
          anyOf:
          - $ref: '#/components/schemas/Factor'
          - type: 'null'
        y:
          anyOf:
          - $ref: '#/components/schemas/Factor'
          - type: 'null'
        z:
          anyOf:
          - $ref: '#/components/schemas/Factor'
          - type: 'null'
      additionalProperties: false
      type: object
      required:
      - x
      - y
      - z
      title: AxisWeights
      description: 'Factors on the felt conflict along each axis. Null is 1: the study did not show it.'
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
          description: The band's upper edge. It is null for the top band.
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
          description: The highest MSI of the six-degree subjective vertical conflict (SVC) model In1.
        svc_misc:
          type: number
          title: Svc Misc
          description: 'The highest MISC of the SVC model: 0 is nothing, 6 some nausea and 10 vomiting.'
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
          description: The share of the work that is done, from 0 to 1.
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
          description: One page of the items, in the order in which they were sent.
        next_offset:
          anyOf:
          - type: integer
          - type: 'null'
          title: Next Offset
          description: The offset of the next page, if there is one.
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
          description: True if the result was reused from an identical request.
        progress:
          type: number
          title: Progress
          description: The share of the work that is done, from 0 to 1.
        model_version:
          type: string
          title: Model Version
          description: It changes whenever the same request could give another result.
        error:
          anyOf:
          - $ref: '#/components/schemas/Problem'
          - type: 'null'
          description: Why it failed.
        name:
          type: string
          title: Name
        group:
          anyOf:
          - type: string
          - type: 'null'
          title: Group
          description: 'Its variant: as sent, or found from its name.'
        pair:
          anyOf:
          - type: string
          - type: 'null'
          title: Pair
          description: 'Its journey: as sent, or found from its name.'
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
            $ref: '#/components/schemas/BatchRide'
          minItems: 1
          title: Items
          type: array
        options:
          $ref: '#/components/schemas/Options'
          default:
            window_s: 1.0
            seed: 0
            rider:
              condition: null
              cues: false
              head_offset_m: null
              mssq: null
              profile: null
              ratings: []
              self_moved: null
              susceptibility_percentile: null
              view: cabin
            calibration: null
            afferents: 128
            irregular_share: 0.25
            noise_scale: 1.0
            spiking: lif
            decoder: bayesian
            decoder_frequency_hz: null
            decoder_window_s: null
            decoder_alpha: null
            velocity_storage: observer
            tilt: direct
            detail: null
      required:
      - items
      title: BatchRequest
      type: object
    BatchRide:
      additionalProperties: false
      description: One of a batch's rides. Without `group`, it and `pair` are found from the names.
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
          description: A label of your choice, which is returned unchanged.
          title: Name
        group:
          anyOf:
          - maxLength: 255
            type: string
          - type: 'null'
          default: null
          description: Which variant it is, for the comparison.
          title: Group
        pair:
          anyOf:
          - maxLength: 255
            type: string
          - type: 'null'
          default: null
          description: Which journey it is, in every variant.
          title: Pair
      title: BatchRide
      type: object
    Brief:
      properties:
        summary:
          $ref: '#/components/schemas/Summary'
        input:
          $ref: '#/components/schemas/InputReport'
          description: How `motion` was read, or `virtual_motion` if it came alone.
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
      description: 'One value for each window on each `ros` axis: forward, left and up.'
    CalibrationUsed:
      properties:
        name:
          type: string
          title: Name
        digest:
          type: string
          title: Digest
          description: A hash of its contents, since names may repeat.
        scale:
          type: string
          enum:
          - misc
          - fms
          title: Scale
          description: The scale of the ratings that it was fitted to.
        condition:
          anyOf:
          - type: string
          - type: 'null'
          title: Condition
          description: The rider's condition, or else the study's reference condition.
      type: object
      required:
      - name
      - digest
      - scale
      - condition
      title: CalibrationUsed
      description: Which calibration gave a result.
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
        calibration:
          anyOf:
          - $ref: '#/components/schemas/StudyCalibration'
          - type: 'null'
          description: The service's default, for requests that send none.
      type: object
      required:
      - model_version
      - models
      title: Catalogue
    Choice:
      properties:
        label:
          type: string
          title: Label
        motion:
          additionalProperties: true
          type: object
          title: Motion
          description: The complete `motion` options to send again. If `detail` begins with `virtual_motion:`,
            send them as `virtual_motion`.
      type: object
      required:
      - label
      - motion
      title: Choice
      description: One way in which the input could be read.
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
    Comparison:
      properties:
        field:
          type: string
          title: Field
          description: The field of `summary` on which the verdict rests.
        verdict:
          type: string
          title: Verdict
          description: The answer in plain words.
        notes:
          items:
            type: string
          type: array
          title: Notes
          description: Notes on the limits of the verdict.
        has_variants:
          type: boolean
          title: Has Variants
          description: False for one group, or for unrelated single rides.
        groups:
          items:
            $ref: '#/components/schemas/Group'
          type: array
          title: Groups
          description: The groups, in the order of their first rides. The first is the reference.
        figures:
          items:
            $ref: '#/components/schemas/FigureName'
          type: array
          title: Figures
          description: The figures that each group reports, with `field` first.
        ranking:
          items:
            $ref: '#/components/schemas/RankedRide'
          type: array
          title: Ranking
          description: Every ride that has the figure, the most sickening first.
        left_out:
          items:
            $ref: '#/components/schemas/LeftOutRide'
          type: array
          title: Left Out
          description: Rides that failed, or lack the figure.
      type: object
      required:
      - field
      - verdict
      - notes
      - has_variants
      - groups
      - figures
      - ranking
      - left_out
      title: Comparison
      description: Which variant is less sickening, by how much, and how sure that is.
    ComparisonRequest:
      additionalProperties: false
      description: Results from any batches or predictions, such as today's and those of the last release.
      properties:
        items:
          items:
            $ref: '#/components/schemas/HeldItem'
          maxItems: 100000
          minItems: 1
          title: Items
          type: array
        field:
          anyOf:
          - type: string
          - type: 'null'
          default: null
          description: A number in `summary`, such as `msdv.y`. The default is `outlook.nausea_percent_60_min`,
            or `vr.fms_mean` if all the rides are VR.
          title: Field
      required:
      - items
      title: ComparisonRequest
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
          description: Samples per second. It is needed only if there are no timestamps.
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
          description: By default it is detected from the column names or the size of gravity.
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
          description: By default it is detected from the column names or the size of the rates.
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
          description: By default it comes from the column names, or is m (cm in `unreal`).
          title: Position Unit
        speed_unit:
          anyOf:
          - enum:
            - m/s
            - km/h
            - mph
            - kn
            - ft/s
            - cm/s
            type: string
          - type: 'null'
          default: null
          description: The unit of `speed` or `velocity`. By default it is detected from the column names
            or the path, or is m/s.
          title: Speed Unit
        velocity_axes:
          anyOf:
          - enum:
            - world
            - body
            type: string
          - type: 'null'
          default: null
          description: The axes of `velocity`. By default they are the body's if the body turns and the
            velocity does not.
          title: Velocity Axes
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
            - godot
            type: string
          - type: 'null'
          default: null
          description: 'The axes: `ros` is x forward, y left, z up. By default, the upward direction is
            found from gravity.'
          title: Frame
        includes_head:
          anyOf:
          - type: boolean
          - type: 'null'
          default: null
          description: 'For `virtual_motion` with no `motion`: the camera''s path contains the player''s
            own head movement, which is then estimated and taken out. False says that it does not.'
          title: Includes Head
        driving:
          anyOf:
          - $ref: '#/components/schemas/Driving'
          - type: 'null'
          default: null
          description: 'For coordinates with no times: how the road is driven.'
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
          description: Samples per second. It is needed only if there are no timestamps.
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
          description: By default it is detected from the column names or the size of gravity.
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
          description: By default it is detected from the column names or the size of the rates.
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
          description: By default it comes from the column names, or is m (cm in `unreal`).
          title: Position Unit
        speed_unit:
          anyOf:
          - enum:
            - m/s
            - km/h
            - mph
            - kn
            - ft/s
            - cm/s
            type: string
          - type: 'null'
          default: null
          description: The unit of `speed` or `velocity`. By default it is detected from the column names
            or the path, or is m/s.
          title: Speed Unit
        velocity_axes:
          anyOf:
          - enum:
            - world
            - body
            type: string
          - type: 'null'
          default: null
          description: The axes of `velocity`. By default they are the body's if the body turns and the
            velocity does not.
          title: Velocity Axes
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
            - godot
            type: string
          - type: 'null'
          default: null
          description: 'The axes: `ros` is x forward, y left, z up. By default, the upward direction is
            found from gravity.'
          title: Frame
        includes_head:
          anyOf:
          - type: boolean
          - type: 'null'
          default: null
          description: 'For `virtual_motion` with no `motion`: the camera''s path contains the player''s
            own head movement, which is then estimated and taken out. False says that it does not.'
          title: Includes Head
        driving:
          anyOf:
          - $ref: '#/components/schemas/Driving'
          - type: 'null'
          default: null
          description: 'For coordinates with no times: how the road is driven.'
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
              - velocity.x
              - velocity.y
              - velocity.z
              - altitude_m
            type: object
          - type: 'null'
          default: null
          description: 'The column for each role, by its name or by its number from 0. Among several tables
            a name may be `table: column`. A named position, speed or velocity keeps its body''s rotation.
            A named acceleration has a gyroscope only if that is named too.'
          title: Columns
        time_unit:
          anyOf:
          - enum:
            - s
            - ms
            - us
            - ns
            - ticks
            - days
            type: string
          - type: 'null'
          default: null
          description: The unit of numeric timestamps. `ticks` are .NET's, of 100 ns, and `days` are MATLAB's
            datenum or a spreadsheet's.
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
    Driving:
      additionalProperties: false
      description: The simulated driver of a road that has coordinates and no times.
      properties:
        style:
          default: normal
          description: Sets the limits that you leave out.
          enum:
          - gentle
          - normal
          - brisk
          title: Style
          type: string
        top_speed_m_s:
          anyOf:
          - maximum: 100
            minimum: 1
            type: number
          - type: 'null'
          default: null
          description: By default, the file's own speeds or the style's top speed are used.
          title: Top Speed M S
        acceleration_m_s2:
          anyOf:
          - maximum: 8
            minimum: 0.1
            type: number
          - type: 'null'
          default: null
          description: The limit on acceleration when speeding up.
          title: Acceleration M S2
        braking_m_s2:
          anyOf:
          - maximum: 8
            minimum: 0.1
            type: number
          - type: 'null'
          default: null
          description: The limit on deceleration when slowing down.
          title: Braking M S2
        lateral_acceleration_m_s2:
          anyOf:
          - maximum: 8
            minimum: 0.1
            type: number
          - type: 'null'
          default: null
          description: The limit on sideways acceleration in bends.
          title: Lateral Acceleration M S2
        jerk_m_s3:
          anyOf:
          - maximum: 20
            minimum: 0.1
            type: number
          - type: 'null'
          default: null
          description: The rate of change of acceleration, on each axis.
          title: Jerk M S3
        route:
          anyOf:
          - maximum: 1000
            minimum: 1
            type: integer
          - type: 'null'
          default: null
          description: Which of a file's several routes to drive, from 1.
          title: Route
        polyline_digits:
          anyOf:
          - enum:
            - 5
            - 6
            type: integer
          - type: 'null'
          default: null
          description: The decimal places of an encoded polyline. Left out, they are detected.
          title: Polyline Digits
      title: Driving
      type: object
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
    Factor:
      properties:
        factor:
          type: number
          maximum: 10000.0
          minimum: 0.0001
          title: Factor
        low:
          type: number
          maximum: 10000.0
          minimum: 0.0001
          title: Low
        high:
          type: number
          maximum: 10000.0
          minimum: 0.0001
          title: High
      additionalProperties: false
      type: object
      required:
      - factor
      - low
      - high
      title: Factor
      description: A multiplier, where 1 is no change, and its 90 % interval.
    FigureName:
      properties:
        key:
          type: string
          title: Key
        label:
          type: string
          title: Label
        unit:
          type: string
          title: Unit
      type: object
      required:
      - key
      - label
      - unit
      title: FigureName
    FittedAgainst:
      properties:
        model_version:
          type: string
          maxLength: 200
          minLength: 1
          title: Model Version
        constants:
          type: string
          maxLength: 200
          minLength: 1
          title: Constants
          description: A hash of its fitted constants.
      additionalProperties: false
      type: object
      required:
      - model_version
      - constants
      title: FittedAgainst
      description: The built-in model that the calibration adjusts.
    ForecastRequest:
      additionalProperties: false
      description: 'Motions that might come next.


        Each uses the stream''s units and axes unless it sets its own.'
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
    Group:
      properties:
        mean:
          anyOf:
          - type: number
          - type: 'null'
          title: Mean
          description: The mean over the group's rides. It is null if none has the figure.
        difference:
          anyOf:
          - type: number
          - type: 'null'
          title: Difference
          description: This group's mean minus the first group's, over their shared journeys if they are
            paired. It is null for the first group.
        low:
          anyOf:
          - type: number
          - type: 'null'
          title: Low
          description: The lower end of the difference's 90 % interval over journeys. It is null if there
            are too few.
        high:
          anyOf:
          - type: number
          - type: 'null'
          title: High
        name:
          type: string
          title: Name
        rides:
          type: integer
          title: Rides
          description: How many of its rides have the figure.
        is_paired:
          type: boolean
          title: Is Paired
          description: Whether it is compared journey by journey.
          default: false
        outcome:
          type: string
          enum:
          - reference
          - better
          - worse
          - unclear
          - too_few
          title: Outcome
          description: '`better` or `worse` than the first group only if the interval excludes 0.'
        verdict:
          anyOf:
          - type: string
          - type: 'null'
          title: Verdict
          description: The outcome in plain words.
        notes:
          items:
            type: string
          type: array
          title: Notes
          default: []
        iso_agrees:
          anyOf:
          - type: boolean
          - type: 'null'
          title: Iso Agrees
          description: Whether ISO 2631-1's dose differs in the same direction.
        figures:
          additionalProperties:
            $ref: '#/components/schemas/Measure'
          type: object
          title: Figures
          description: This group's values for each of the answer's `figures`, by `key`.
      type: object
      required:
      - mean
      - name
      - rides
      - outcome
      - figures
      title: Group
      description: One variant. Its own `mean`, `difference`, `low` and `high` are those of `field`.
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
    HeldError:
      properties:
        detail:
          title: Detail
          type: string
      required:
      - detail
      title: HeldError
      type: object
    HeldItem:
      description: A batch's item, or a prediction with a name. Its other fields are ignored.
      properties:
        name:
          maxLength: 1020
          title: Name
          type: string
        group:
          anyOf:
          - maxLength: 1020
            type: string
          - type: 'null'
          default: null
          title: Group
        pair:
          anyOf:
          - maxLength: 1020
            type: string
          - type: 'null'
          default: null
          title: Pair
        status:
          anyOf:
          - type: string
          - type: 'null'
          default: null
          title: Status
        result:
          anyOf:
          - $ref: '#/components/schemas/HeldResult'
          - type: 'null'
          default: null
        error:
          anyOf:
          - $ref: '#/components/schemas/HeldError'
          - type: 'null'
          default: null
      required:
      - name
      title: HeldItem
      type: object
    HeldResult:
      properties:
        summary:
          additionalProperties: true
          title: Summary
          type: object
        input:
          anyOf:
          - additionalProperties: true
            type: object
          - type: 'null'
          default: null
          title: Input
      required:
      - summary
      title: HeldResult
      type: object
    InputReport:
      properties:
        samples:
          type: integer
          title: Samples
          description: The number of samples that were used.
        sample_rate_hz:
          type: number
          title: Sample Rate Hz
          description: The mean sample rate, not counting gaps.
        time_unit:
          anyOf:
          - type: string
          - type: 'null'
          title: Time Unit
          description: The unit of a file's timestamps, if they are numbers.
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
          - godot
          title: Frame
          description: The axes in which the samples were read.
        levelled_deg:
          type: number
          title: Levelled Deg
          description: How far the axes were rotated to put gravity on z.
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
          description: For each thing that you did not declare, the reason for Saccule's choice.
        unused:
          items:
            $ref: '#/components/schemas/Unused'
          type: array
          title: Unused
          description: Columns and topics that look like motion and were not used.
        route:
          anyOf:
          - $ref: '#/components/schemas/RouteReport'
          - type: 'null'
          description: The road and its simulated driver, if the input was a road with no times.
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
    Kinematics:
      properties:
        rms_acceleration_m_s2:
          $ref: '#/components/schemas/Size'
        peak_acceleration_m_s2:
          $ref: '#/components/schemas/Size'
        rms_jerk_m_s3:
          $ref: '#/components/schemas/Size'
        peak_jerk_m_s3:
          $ref: '#/components/schemas/Size'
          description: It depends on the filter more than the others do.
      type: object
      required:
      - rms_acceleration_m_s2
      - peak_acceleration_m_s2
      - rms_jerk_m_s3
      - peak_jerk_m_s3
      title: Kinematics
      description: The input without gravity, low-passed at 2 Hz, in m/s^2 and m/s^3.
    LeftOutRide:
      properties:
        index:
          type: integer
          title: Index
          description: The ride's position among the items, from 0.
        name:
          type: string
          title: Name
        group:
          type: string
          title: Group
        pair:
          anyOf:
          - type: string
          - type: 'null'
          title: Pair
        reason:
          type: string
          title: Reason
      type: object
      required:
      - index
      - name
      - group
      - pair
      - reason
      title: LeftOutRide
    MainWindows:
      properties:
        end_s:
          items:
            type: number
          type: array
          title: End S
          description: The window's end, from the first sample.
        acceleration:
          $ref: '#/components/schemas/ByAxis'
          description: The decoder's estimate of the window's mean, in m/s^2. It includes gravity exactly
            when the input did.
        posterior_sd:
          $ref: '#/components/schemas/ByAxis'
          description: The sd of that estimate, in m/s^2.
        msi_percent:
          items:
            type: number
          type: array
          title: Msi Percent
          description: The share of such riders expected to have vomited. It never falls.
        misc:
          items:
            type: number
          type: array
          title: Misc
          description: 'The rider''s median MISC: 0 is nothing, 6 the first nausea and 10 vomiting.'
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
      type: object
      required:
      - end_s
      - acceleration
      - posterior_sd
      - msi_percent
      - misc
      - nausea_percent
      title: MainWindows
      description: The columns of a minimal answer.
    Measure:
      properties:
        mean:
          anyOf:
          - type: number
          - type: 'null'
          title: Mean
          description: The mean over the group's rides. It is null if none has the figure.
        difference:
          anyOf:
          - type: number
          - type: 'null'
          title: Difference
          description: This group's mean minus the first group's, over their shared journeys if they are
            paired. It is null for the first group.
        low:
          anyOf:
          - type: number
          - type: 'null'
          title: Low
          description: The lower end of the difference's 90 % interval over journeys. It is null if there
            are too few.
        high:
          anyOf:
          - type: number
          - type: 'null'
          title: High
      type: object
      required:
      - mean
      title: Measure
      description: A group's mean, and how it differs from the first group's.
    MinimalAnswer:
      properties:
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
        windows:
          $ref: '#/components/schemas/MainWindows'
        warnings:
          items:
            $ref: '#/components/schemas/Notice'
          type: array
          title: Warnings
          description: Those that no earlier answer has carried.
      type: object
      required:
      - id
      - next_n
      - model_version
      - windows
      - warnings
      title: MinimalAnswer
      description: 'The answer to a chunk with `Prefer: return=minimal`. `GET` gives the summary.'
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
          description: The model's parameters, for people to read. Their names may change.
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
          description: Samples per second. It is needed only if there are no timestamps.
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
          description: By default it is detected from the column names or the size of gravity.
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
          description: By default it is detected from the column names or the size of the rates.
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
          description: By default it comes from the column names, or is m (cm in `unreal`).
          title: Position Unit
        speed_unit:
          anyOf:
          - enum:
            - m/s
            - km/h
            - mph
            - kn
            - ft/s
            - cm/s
            type: string
          - type: 'null'
          default: null
          description: The unit of `speed` or `velocity`. By default it is detected from the column names
            or the path, or is m/s.
          title: Speed Unit
        velocity_axes:
          anyOf:
          - enum:
            - world
            - body
            type: string
          - type: 'null'
          default: null
          description: The axes of `velocity`. By default they are the body's if the body turns and the
            velocity does not.
          title: Velocity Axes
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
            - godot
            type: string
          - type: 'null'
          default: null
          description: 'The axes: `ros` is x forward, y left, z up. By default, the upward direction is
            found from gravity.'
          title: Frame
        includes_head:
          anyOf:
          - type: boolean
          - type: 'null'
          default: null
          description: 'For `virtual_motion` with no `motion`: the camera''s path contains the player''s
            own head movement, which is then estimated and taken out. False says that it does not.'
          title: Includes Head
        driving:
          anyOf:
          - $ref: '#/components/schemas/Driving'
          - type: 'null'
          default: null
          description: 'For coordinates with no times: how the road is driven.'
        time_s:
          anyOf:
          - items:
              type: number
            type: array
          - type: 'null'
          default: null
          description: A timestamp for each sample, in place of `sample_rate_hz`.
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
          description: The body's orientation, in place of `angular_velocity`.
        euler_deg:
          anyOf:
          - $ref: '#/components/schemas/EulerAngles'
          - type: 'null'
          default: null
          description: Euler angles, in place of `orientation`.
        speed:
          anyOf:
          - items:
              type: number
            type: array
          - type: 'null'
          default: null
          description: The speed along the road, in place of `acceleration`. Give bends as a yaw rate
            in `angular_velocity.z`, as `heading_deg`, or as `euler_deg.yaw`.
          title: Speed
        heading_deg:
          anyOf:
          - items:
              type: number
            type: array
          - type: 'null'
          default: null
          description: The heading, clockwise from north, in place of `orientation`.
          title: Heading Deg
        latitude_deg:
          anyOf:
          - items:
              type: number
            type: array
          - type: 'null'
          default: null
          description: Send it with `longitude_deg`, in place of `acceleration`.
          title: Latitude Deg
        longitude_deg:
          anyOf:
          - items:
              type: number
            type: array
          - type: 'null'
          default: null
          title: Longitude Deg
        velocity:
          anyOf:
          - $ref: '#/components/schemas/Vectors'
          - type: 'null'
          default: null
          description: In `speed_unit`, in place of `acceleration`. Its axes are the body's if it keeps
            to the forward axis while the body turns, and otherwise the world's.
        altitude_m:
          anyOf:
          - items:
              type: number
            type: array
          - type: 'null'
          default: null
          description: Precise height, beside `latitude_deg` and `longitude_deg` or `speed`.
          title: Altitude M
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
          description: A label of your choice, which is returned unchanged.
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
          description: An explanation for people to read.
        is_doubt:
          type: boolean
          title: Is Doubt
          description: Whether it could change the answer by a third or more.
          default: false
      type: object
      required:
      - code
      - message
      title: Notice
      description: A warning about something that was assumed or repaired, or that limits the result.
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
          description: The seed of the neurons' noise. The same seed gives the same answer.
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
            condition: null
            susceptibility_percentile: null
            mssq: null
            ratings: []
            profile: null
        calibration:
          anyOf:
          - $ref: '#/components/schemas/StudyCalibration'
          - type: 'null'
          default: null
          description: The JSON that `saccule study --fit` wrote. Left out, it is the service's default,
            if there is one. Null asks for the built-in model.
        afferents:
          default: 128
          description: The number of otolith afferents, which come in opposed pairs. More give a narrower
            posterior.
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
          - reniers-lif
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
        decoder_window_s:
          anyOf:
          - maximum: 0.5
            minimum: 0.01
            type: number
          - type: 'null'
          default: null
          description: The time over which a reniers decoder counts spikes for each update, rounded to
            1 ms; 0.05 s if left out.
          title: Decoder Window S
        decoder_alpha:
          anyOf:
          - exclusiveMinimum: 0
            maximum: 1
            type: number
          - type: 'null'
          default: null
          description: The posterior's share of the next prior in reniers-4 and reniers-5; 0.5 if left
            out.
          title: Decoder Alpha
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
          description: How tilt is separated from translation.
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
          description: The candidate's duration.
        msi_percent:
          type: number
          title: Msi Percent
          description: The share who have vomited by the candidate's end.
        current_msi_percent:
          type: number
          title: Current Msi Percent
          description: The share who would vomit at the level reached by then, which recovers at rest.
        added_dose_nat_s:
          type: number
          title: Added Dose Nat S
          description: The figure to rank by. Lower is less sickening. It includes any jump from the stream's
            last sample, and the return to rest after the candidate's end.
        added_misc:
          type: number
          title: Added Misc
          description: How much higher this rider's MISC is 60 s from now, or at the candidate's end if
            that is later, than if all motion stopped now.
        peak_acceleration_m_s2:
          type: number
          title: Peak Acceleration M S2
          description: The peak of the candidate's samples, unfiltered and without gravity.
        rms_jerk_m_s3:
          type: number
          title: Rms Jerk M S3
          description: The rms jerk from one sample to the next. Fast jitter adds no dose, so a planner
            should limit this.
        warnings:
          items:
            $ref: '#/components/schemas/Notice'
          type: array
          title: Warnings
          description: '`jump_at_start` if it does not go on from the stream''s speed and position.'
        gradient:
          anyOf:
          - $ref: '#/components/schemas/Gradient'
          - type: 'null'
          description: It is present if the request asked for it.
      type: object
      required:
      - name
      - duration_s
      - msi_percent
      - current_msi_percent
      - added_dose_nat_s
      - added_misc
      - peak_acceleration_m_s2
      - rms_jerk_m_s3
      - warnings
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
          description: Minutes from the start until 10 % have vomited. It is null if they never would.
        nausea_percent_30_min:
          type: number
          title: Nausea Percent 30 Min
        nausea_percent_60_min:
          type: number
          title: Nausea Percent 60 Min
        nausea_interval_percent_60_min:
          $ref: '#/components/schemas/Interval'
          description: A 90 % interval for the share in a large group of such riders. It covers the model's
            error on data left out of its fit, and is wider for an extrapolation. It does not cover faults
            in the recording, or a ride that goes on differently.
        nausea_percent_120_min:
          type: number
          title: Nausea Percent 120 Min
        minutes_to_nausea:
          anyOf:
          - type: number
          - type: 'null'
          title: Minutes To Nausea
          description: Minutes from the start until this rider's median MISC is 6. It is null if it never
            would be.
      type: object
      required:
      - msi_percent_30_min
      - msi_percent_60_min
      - msi_percent_120_min
      - minutes_to_10_percent
      title: Outlook
      description: What happens if the ride goes on like this. Times already passed have their actual
        values.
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
    Place:
      properties:
        latitude_deg:
          anyOf:
          - type: number
          - type: 'null'
          title: Latitude Deg
        longitude_deg:
          anyOf:
          - type: number
          - type: 'null'
          title: Longitude Deg
        x:
          anyOf:
          - type: number
          - type: 'null'
          title: X
        y:
          anyOf:
          - type: number
          - type: 'null'
          title: Y
      type: object
      title: Place
      description: It has either the coordinates, or x and y in metres on `ros` axes.
    PlaceColumns:
      properties:
        latitude_deg:
          items:
            anyOf:
            - type: number
            - type: 'null'
          type: array
          title: Latitude Deg
          default: []
        longitude_deg:
          items:
            anyOf:
            - type: number
            - type: 'null'
          type: array
          title: Longitude Deg
          default: []
        x:
          items:
            anyOf:
            - type: number
            - type: 'null'
          type: array
          title: X
          default: []
        y:
          items:
            anyOf:
            - type: number
            - type: 'null'
          type: array
          title: Y
          default: []
      type: object
      title: PlaceColumns
      description: It has either the coordinates, or x and y in metres on `ros` axes. Null means no fix.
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
          description: True if the result was reused from an identical request.
        progress:
          type: number
          title: Progress
          description: The share of the work that is done, from 0 to 1.
        model_version:
          type: string
          title: Model Version
          description: It changes whenever the same request could give another result.
        error:
          anyOf:
          - $ref: '#/components/schemas/Problem'
          - type: 'null'
          description: Why it failed.
        result:
          anyOf:
          - $ref: '#/components/schemas/Result'
          - type: 'null'
          description: It is present once the prediction has succeeded.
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
      description: A prediction. It has the same fields whatever its status.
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
              condition: null
              cues: false
              head_offset_m: null
              mssq: null
              profile: null
              ratings: []
              self_moved: null
              susceptibility_percentile: null
              view: cabin
            calibration: null
            afferents: 128
            irregular_share: 0.25
            noise_scale: 1.0
            spiking: lif
            decoder: bayesian
            decoder_frequency_hz: null
            decoder_window_s: null
            decoder_alpha: null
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
          description: Which field or line is at fault, why, and how to correct it.
        columns:
          anyOf:
          - items:
              type: string
            type: array
          - type: 'null'
          title: Columns
          description: If a file could not be used, its columns, for `motion.columns`.
        choices:
          anyOf:
          - items:
              $ref: '#/components/schemas/Choice'
            type: array
          - type: 'null'
          title: Choices
          description: If the input allows several readings, those to choose from.
        expected_n:
          anyOf:
          - type: integer
          - type: 'null'
          title: Expected N
          description: For a chunk out of order, the number that the next chunk must have.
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
          description: The version of the profile's format.
        ratings:
          type: integer
          maximum: 1000000000000.0
          minimum: 0.0
          title: Ratings
          description: The number of ratings that it has learnt from.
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
          description: The correlation between the two estimates.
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
    RankedRide:
      properties:
        index:
          type: integer
          title: Index
          description: The ride's position among the items, from 0.
        name:
          type: string
          title: Name
        group:
          type: string
          title: Group
        pair:
          anyOf:
          - type: string
          - type: 'null'
          title: Pair
        value:
          type: number
          title: Value
          description: The ride's value of `field`.
        doubts:
          items:
            type: string
          type: array
          title: Doubts
        extrapolation:
          type: boolean
          title: Extrapolation
      type: object
      required:
      - index
      - name
      - group
      - pair
      - value
      - doubts
      - extrapolation
      title: RankedRide
    Rating:
      properties:
        time_s:
          type: number
          maximum: 10000000.0
          minimum: 0.0
          title: Time S
          description: The time in seconds from the ride's first sample.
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
          description: The number of ready workers that take any work.
        live_workers:
          type: integer
          title: Live Workers
          description: The number of ready workers that are reserved for streams.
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
          description: How `motion` was read, or `virtual_motion` if it came alone.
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
          description: It is present if `options.detail` asked for it.
        start_place:
          anyOf:
          - $ref: '#/components/schemas/Place'
          - type: 'null'
          description: Where the first window begins.
      type: object
      required:
      - summary
      - input
      - virtual_input
      - warnings
      - windows
      - detail
      title: Result
      description: What a ride does to people.
    Rider:
      additionalProperties: false
      description: The person who rides.
      properties:
        view:
          default: cabin
          description: What the rider sees. `cabin` means reading, a screen or shut eyes, and `outside`
            a good view of the road ahead.
          enum:
          - cabin
          - outside
          title: View
          type: string
        cues:
          default: false
          description: True if the rider is warned of motion before it comes.
          title: Cues
          type: boolean
        head_offset_m:
          anyOf:
          - $ref: '#/components/schemas/Offset'
          - type: 'null'
          default: null
          description: The head's position relative to the sensor. Rotation adds a force there.
        self_moved:
          anyOf:
          - type: boolean
          - type: 'null'
          default: null
          description: True if `motion` is the rider's own walking and looking about, which causes no
            conflict. Left out, it is true with `virtual_motion`, and else false.
          title: Self Moved
        condition:
          anyOf:
          - maxLength: 200
            minLength: 1
            type: string
          - type: 'null'
          default: null
          description: A condition that the calibration names. Left out, it is the reference.
          title: Condition
        susceptibility_percentile:
          anyOf:
          - maximum: 99
            minimum: 1
            type: number
          - type: 'null'
          default: null
          description: The share of people who are harder to sicken. It is taken as true, so give a questionnaire's
            score as `mssq`. Left out, the rider is anyone.
          title: Susceptibility Percentile
        mssq:
          anyOf:
          - maximum: 54
            minimum: 0
            type: number
          - type: 'null'
          default: null
          description: The raw score on the short Motion Sickness Susceptibility Questionnaire. It counts
            as weak evidence, and is not used beside a percentile or a profile.
          title: Mssq
        ratings:
          default: []
          description: The rider's own MISC ratings. A window uses only those before its end.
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
          description: An earlier result's `summary.rider_profile`. It takes the place of `susceptibility_percentile`
            and `mssq`.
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
          description: What the rider sees. `cabin` means reading, a screen or shut eyes, and `outside`
            a good view of the road ahead.
          default: cabin
        cues:
          type: boolean
          title: Cues
          description: True if the rider is warned of motion before it comes.
          default: false
        head_offset_m:
          anyOf:
          - $ref: '#/components/schemas/Offset'
          - type: 'null'
          description: The head's position relative to the sensor. Rotation adds a force there.
        self_moved:
          anyOf:
          - type: boolean
          - type: 'null'
          title: Self Moved
          description: True if `motion` is the rider's own walking and looking about, which causes no
            conflict. Left out, it is true with `virtual_motion`, and else false.
        condition:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
          - type: 'null'
          title: Condition
          description: A condition that the calibration names. Left out, it is the reference.
        susceptibility_percentile:
          anyOf:
          - type: number
            maximum: 99.0
            minimum: 1.0
          - type: 'null'
          title: Susceptibility Percentile
          description: The share of people who are harder to sicken. It is taken as true, so give a questionnaire's
            score as `mssq`. Left out, the rider is anyone.
        mssq:
          anyOf:
          - type: number
            maximum: 54.0
            minimum: 0.0
          - type: 'null'
          title: Mssq
          description: The raw score on the short Motion Sickness Susceptibility Questionnaire. It counts
            as weak evidence, and is not used beside a percentile or a profile.
        ratings:
          items:
            $ref: '#/components/schemas/Rating'
          type: array
          maxItems: 10000
          title: Ratings
          description: The rider's own MISC ratings. A window uses only those before its end.
          default: []
      additionalProperties: false
      type: object
      title: RiderReport
      description: '`options.rider` as it was given, without the profile.'
    RouteReport:
      properties:
        format:
          type: string
          title: Format
          description: What the road was read from, such as `GPX` or `OSRM`.
        route:
          type: integer
          title: Route
          description: Which of the file's routes was driven, from 1.
        routes:
          type: integer
          title: Routes
          description: How many routes the file has.
        length_m:
          type: number
          title: Length M
        stops:
          type: integer
          title: Stops
          description: 'The number of stops on the way: those in the file, and where the road turns back.'
        uses_own_speeds:
          type: boolean
          title: Uses Own Speeds
          description: Whether the file's speeds limited the driver's.
        style:
          type: string
          enum:
          - gentle
          - normal
          - brisk
          title: Style
        top_speed_m_s:
          type: number
          title: Top Speed M S
        acceleration_m_s2:
          type: number
          title: Acceleration M S2
        braking_m_s2:
          type: number
          title: Braking M S2
        lateral_acceleration_m_s2:
          type: number
          title: Lateral Acceleration M S2
        jerk_m_s3:
          type: number
          title: Jerk M S3
      type: object
      required:
      - format
      - route
      - routes
      - length_m
      - stops
      - uses_own_speeds
      - style
      - top_speed_m_s
      - acceleration_m_s2
      - braking_m_s2
      - lateral_acceleration_m_s2
      - jerk_m_s3
      title: RouteReport
      description: The road, and the limits that the simulated driver kept to.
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
          description: A timestamp for each sample, in place of `sample_rate_hz`.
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
          description: The body's orientation, in place of `angular_velocity`.
        euler_deg:
          anyOf:
          - $ref: '#/components/schemas/EulerAngles'
          - type: 'null'
          default: null
          description: Euler angles, in place of `orientation`.
        speed:
          anyOf:
          - items:
              type: number
            type: array
          - type: 'null'
          default: null
          description: The speed along the road, in place of `acceleration`. Give bends as a yaw rate
            in `angular_velocity.z`, as `heading_deg`, or as `euler_deg.yaw`.
          title: Speed
        heading_deg:
          anyOf:
          - items:
              type: number
            type: array
          - type: 'null'
          default: null
          description: The heading, clockwise from north, in place of `orientation`.
          title: Heading Deg
        latitude_deg:
          anyOf:
          - items:
              type: number
            type: array
          - type: 'null'
          default: null
          description: Send it with `longitude_deg`, in place of `acceleration`.
          title: Latitude Deg
        longitude_deg:
          anyOf:
          - items:
              type: number
            type: array
          - type: 'null'
          default: null
          title: Longitude Deg
        velocity:
          anyOf:
          - $ref: '#/components/schemas/Vectors'
          - type: 'null'
          default: null
          description: In `speed_unit`, in place of `acceleration`. Its axes are the body's if it keeps
            to the forward axis while the body turns, and otherwise the world's.
        altitude_m:
          anyOf:
          - items:
              type: number
            type: array
          - type: 'null'
          default: null
          description: Precise height, beside `latitude_deg` and `longitude_deg` or `speed`.
          title: Altitude M
      title: Samples
      type: object
    ShareByCause:
      properties:
        turning:
          type: number
          title: Turning
          description: The scene turns, smoothly or in snaps, while the head does not.
        acceleration:
          type: number
          title: Acceleration
          description: Force that is seen or felt, and tilt of the scene.
        lag:
          type: number
          title: Lag
          description: The scene follows the head, but late.
        travel:
          type: number
          title: Travel
          description: Steady movement through the scene.
          default: 0.0
      type: object
      required:
      - turning
      - acceleration
      - lag
      title: ShareByCause
      description: Shares of the conflict's time integral.
    Size:
      properties:
        total:
          type: number
          title: Total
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
      - total
      - x
      - y
      - z
      title: Size
      description: Of the whole vector, and on each `ros` axis.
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
          description: How the samples are read. It is null until a second of them has come.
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
          description: The stream is deleted this long after its last chunk.
        summary:
          anyOf:
          - $ref: '#/components/schemas/Summary'
          - type: 'null'
          description: The summary so far. It is null before the first chunk.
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
          description: How the samples are read. It is null until a second of them has come.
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
    StreamBudget:
      properties:
        scale:
          type: number
          title: Scale
          description: The factor on the recent accelerations at which the rider's MISC just reaches the
            limit before arrival. It is from 0 to 10.
        status:
          type: string
          enum:
          - ok
          - unlimited
          - cannot_be_met
          - already_passed
          title: Status
          description: '`unlimited`: even the largest scale keeps the limit, as at rest. `cannot_be_met`:
            the rider passes it even if all motion stops now. `already_passed`: their median is over it
            now. With the last two, `scale` is 0.'
        message:
          type: string
          title: Message
          description: An explanation for people to read.
        misc:
          type: number
          title: Misc
          description: The rider's median MISC now.
        peak_misc:
          type: number
          title: Peak Misc
          description: The highest MISC until arrival, when driving at `scale`.
        unscaled_peak_misc:
          type: number
          title: Unscaled Peak Misc
          description: The highest MISC until arrival if the driving does not change.
        recent_s:
          type: number
          title: Recent S
          description: 'The seconds that counted as recent: as asked for, or fewer in a shorter stream.'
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
      - scale
      - status
      - message
      - misc
      - peak_misc
      - unscaled_peak_misc
      - recent_s
      - id
      - next_n
      - model_version
      title: StreamBudget
      description: This answer is computed from the stream's state before chunk `next_n`.
    StreamCost:
      properties:
        step_s:
          type: number
          title: Step S
        a:
          items:
            items:
              type: number
            type: array
          type: array
          title: A
        b:
          items:
            items:
              type: number
            type: array
          type: array
          title: B
        q:
          items:
            items:
              type: number
            type: array
          type: array
          title: Q
        terminal:
          items:
            items:
              type: number
            type: array
          type: array
          title: Terminal
          description: The dose of the return to rest.
        state:
          items:
            type: number
          type: array
          title: State
          description: The only part that changes as the stream goes on.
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
      - step_s
      - a
      - b
      - q
      - terminal
      - state
      - id
      - next_n
      - model_version
      title: StreamCost
      description: This answer is computed from the stream's state before chunk `next_n`.
    StreamForecast:
      properties:
        msi_percent:
          type: number
          title: Msi Percent
          description: The share who have vomited so far, before any candidate.
        kindest:
          type: integer
          title: Kindest
          description: The index of the candidate that adds the least dose.
        candidates:
          items:
            $ref: '#/components/schemas/Outcome'
          type: array
          title: Candidates
          description: The candidates' outcomes, in the order in which they were sent.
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
      description: This answer is computed from the stream's state before chunk `next_n`.
    StreamRequest:
      additionalProperties: false
      description: How to read the chunks. What you omit is detected from the first second, and then fixed.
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
              condition: null
              cues: false
              head_offset_m: null
              mssq: null
              profile: null
              ratings: []
              self_moved: null
              susceptibility_percentile: null
              view: cabin
            calibration: null
            afferents: 128
            irregular_share: 0.25
            noise_scale: 1.0
            spiking: lif
            decoder: bayesian
            decoder_frequency_hz: null
            decoder_window_s: null
            decoder_alpha: null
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
          description: The stretch's share of the whole ride's dose.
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
            - travel
          - type: 'null'
          title: Cause
          description: With `virtual_motion`, what gave most of it.
        place:
          anyOf:
          - $ref: '#/components/schemas/Place'
          - type: 'null'
          description: The place at the stretch's middle, if the input has a path.
      type: object
      required:
      - start_s
      - end_s
      - share
      - axis
      title: Stretch
    StudyCalibration:
      properties:
        format:
          type: integer
          maximum: 1.0
          minimum: 1.0
          title: Format
          description: The version of the calibration's format.
        name:
          type: string
          maxLength: 200
          minLength: 1
          title: Name
        scale:
          type: string
          enum:
          - misc
          - fms
          title: Scale
        level:
          $ref: '#/components/schemas/Factor'
          description: The factor on the size of the conflict, for the median rider.
        spread:
          $ref: '#/components/schemas/Factor'
          description: The factor on the sd of people's log thresholds.
        reference:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
          - type: 'null'
          title: Reference
          description: The condition of a rider who names none.
        conditions:
          additionalProperties:
            $ref: '#/components/schemas/Factor'
          propertyNames:
            maxLength: 200
            minLength: 1
          type: object
          maxProperties: 100
          title: Conditions
          description: Factors on the size of the conflict.
        axis_weights:
          $ref: '#/components/schemas/AxisWeights'
        range:
          $ref: '#/components/schemas/StudyRange'
        study:
          $ref: '#/components/schemas/StudyFacts'
        fitted_against:
          $ref: '#/components/schemas/FittedAgainst'
      additionalProperties: false
      type: object
      required:
      - format
      - name
      - scale
      - level
      - spread
      - reference
      - conditions
      - axis_weights
      - range
      - study
      - fitted_against
      title: StudyCalibration
      description: The file that `saccule study --fit` wrote. Send it whole.
    StudyFacts:
      properties:
        people:
          type: integer
          maximum: 1000000000000.0
          minimum: 1.0
          title: People
        sessions:
          type: integer
          maximum: 1000000000000.0
          minimum: 1.0
          title: Sessions
        ratings:
          type: integer
          maximum: 1000000000000.0
          minimum: 1.0
          title: Ratings
        error_built_in:
          type: number
          maximum: 1000000000000.0
          minimum: 0.0
          title: Error Built In
        error_fitted:
          type: number
          maximum: 1000000000000.0
          minimum: 0.0
          title: Error Fitted
        verdict:
          type: string
          enum:
          - better
          - no_better
          - too_small
          title: Verdict
      additionalProperties: false
      type: object
      required:
      - people
      - sessions
      - ratings
      - error_built_in
      - error_fitted
      - verdict
      title: StudyFacts
      description: The study's size, and how well the fit predicted people who were left out of it.
    StudyRange:
      properties:
        longest_s:
          type: number
          maximum: 1000000000000.0
          minimum: 0.0
          title: Longest S
        least_conflict_nats:
          type: number
          maximum: 1000000000000.0
          minimum: 0.0
          title: Least Conflict Nats
          description: The lowest mean conflict of a ride, with the axis weights.
        most_conflict_nats:
          type: number
          maximum: 1000000000000.0
          minimum: 0.0
          title: Most Conflict Nats
        most_share_x:
          type: number
          maximum: 1.0
          minimum: 0.0
          title: Most Share X
          description: The largest share of a ride's dose on this axis, as in `dose_share.by_axis`.
        most_share_y:
          type: number
          maximum: 1.0
          minimum: 0.0
          title: Most Share Y
        most_share_z:
          type: number
          maximum: 1.0
          minimum: 0.0
          title: Most Share Z
        most_share_by_band:
          items:
            type: number
            maximum: 1.0
            minimum: 0.0
          type: array
          maxItems: 32
          title: Most Share By Band
        most_tilting_deg_s:
          type: number
          maximum: 1000000000000.0
          minimum: 0.0
          title: Most Tilting Deg S
        views:
          items:
            type: string
            enum:
            - cabin
            - outside
          type: array
          maxItems: 2
          minItems: 1
          title: Views
        motions:
          items:
            type: string
            enum:
            - felt
            - virtual
          type: array
          maxItems: 2
          minItems: 1
          title: Motions
      additionalProperties: false
      type: object
      required:
      - longest_s
      - least_conflict_nats
      - most_conflict_nats
      - most_share_x
      - most_share_y
      - most_share_z
      - most_share_by_band
      - most_tilting_deg_s
      - views
      - motions
      title: StudyRange
      description: The rides that people rated.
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
          description: The highest median MISC so far.
        misc_interval:
          $ref: '#/components/schemas/Interval'
          description: The interval that holds 90 % of such riders' ratings at the end.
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
          description: An interval that held 90 % of the human data when each condition was left out of
            the fit. It does not allow for extrapolation.
        extrapolation:
          type: boolean
          title: Extrapolation
          description: Whether the ride is unlike those in the human data.
        extrapolation_reasons:
          items:
            $ref: '#/components/schemas/Notice'
          type: array
          title: Extrapolation Reasons
        doubts:
          items:
            type: string
          type: array
          title: Doubts
          description: The codes of the warnings that could change the answer by a third or more. It is
            empty for a sound recording.
        calibration:
          anyOf:
          - $ref: '#/components/schemas/CalibrationUsed'
          - type: 'null'
          description: The study's calibration that was used, if any.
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
          description: Up to five stretches of 10 s that do not overlap, the worst first.
        msdv:
          $ref: '#/components/schemas/PerAxis'
          description: ISO 2631-1's dose value, in m/s^1.5.
        baselines:
          $ref: '#/components/schemas/Baselines'
        kinematics:
          anyOf:
          - $ref: '#/components/schemas/Kinematics'
          - type: 'null'
          description: Rms and peak acceleration and jerk. It is null for a stream that an earlier release
            opened.
        events:
          $ref: '#/components/schemas/Events'
        rider_profile:
          $ref: '#/components/schemas/Profile'
        vr:
          anyOf:
          - $ref: '#/components/schemas/VrSummary'
          - type: 'null'
          description: It is present if the ride has `virtual_motion`.
      type: object
      required:
      - duration_s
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
      description: The tilt of the perceived vertical. Roll is positive to the right, and pitch nose down.
    Unused:
      properties:
        name:
          type: string
          title: Name
        reason:
          type: string
          title: Reason
      type: object
      required:
      - name
      - reason
      title: Unused
      description: A column or topic that looks like motion and was not used.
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
      description: One value for each sample on each axis. A missing axis is zero.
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
        acceleration:
          $ref: '#/components/schemas/ByAxis'
          description: The decoder's estimate of the window's mean, in m/s^2. It includes gravity exactly
            when the input did.
        posterior_sd:
          $ref: '#/components/schemas/ByAxis'
          description: The sd of that estimate, in m/s^2.
        msi_percent:
          items:
            type: number
          type: array
          title: Msi Percent
          description: The share of such riders expected to have vomited. It never falls.
        misc:
          items:
            type: number
          type: array
          title: Misc
          description: 'The rider''s median MISC: 0 is nothing, 6 the first nausea and 10 vomiting.'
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
        input_acceleration:
          $ref: '#/components/schemas/ByAxis'
          description: The window's mean of what was sent, in m/s^2, to compare the estimate with.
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
        misc_interval:
          $ref: '#/components/schemas/MiscBand'
        camera_position:
          $ref: '#/components/schemas/ByAxis'
          description: 'Only with `virtual_motion`: metres from where its path began.'
        place:
          $ref: '#/components/schemas/PlaceColumns'
          description: 'Only if the input has coordinates or a path: where each window ends.'
      type: object
      required:
      - end_s
      - acceleration
      - posterior_sd
      - msi_percent
      - input_acceleration
      - perceived_translation
      - perceived_tilt_deg
      - surprise_nats
      - conflict_nats
      - current_msi_percent
      - svc_misc
      title: Windows
      description: Columns with one value for each window. The last window may be short.
  securitySchemes:
    key:
      type: http
      scheme: bearer
