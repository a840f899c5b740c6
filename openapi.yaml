openapi: 3.1.0
info:
  title: Saccule
  description: 'Send acceleration; get the acceleration that a population of otolith afferents reports,
    how sure

    that estimate is, and the Motion Sickness Incidence (MSI) per window.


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
        '422':
          description: The request or its telemetry cannot be used, or is past a limit.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: Redis or the workers are not there. See Retry-After.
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
        '429':
          description: Too much work is waiting. See Retry-After.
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
              type: object
              required:
              - file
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
                  $ref: '#/components/schemas/Declared'
                options:
                  $ref: '#/components/schemas/Options'
            encoding:
              motion:
                contentType: application/json
              options:
                contentType: application/json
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
        '422':
          description: The request or its telemetry cannot be used, or is past a limit.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: Redis or the workers are not there. See Retry-After.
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
        '422':
          description: The request or its telemetry cannot be used, or is past a limit.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: Redis or the workers are not there. See Retry-After.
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
        '422':
          description: The request or its telemetry cannot be used, or is past a limit.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: Redis or the workers are not there. See Retry-After.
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
        '422':
          description: The request or its telemetry cannot be used, or is past a limit.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: Redis or the workers are not there. See Retry-After.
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
  /readyz:
    get:
      tags:
      - operation
      summary: Get Readiness
      description: Redis answers, and a worker has its kernels compiled.
      operationId: get_readiness
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Readiness'
        '503':
          description: Redis or the workers are not there. See Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
components:
  schemas:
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
        acceleration_unit:
          type: string
          title: Acceleration Unit
          description: The unit that was taken.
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
      type: object
      required:
      - samples
      - sample_rate_hz
      - acceleration_unit
      - includes_gravity
      - frame
      - levelled_deg
      - columns
      title: InputReport
      description: How the samples were read.
    Model:
      properties:
        name:
          type: string
          title: Name
        stage:
          type: string
          title: Stage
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
          description: The range of the data that it was fitted to, if it was fitted here.
      type: object
      required:
      - name
      - stage
      - default
      - description
      - source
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
          $ref: '#/components/schemas/Vectors'
          description: What an accelerometer reads, with or without gravity.
      required:
      - acceleration
      title: Motion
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
        afferents:
          default: 128
          description: Otolith afferents, in opposed pairs. More give a narrower posterior.
          maximum: 1000000
          minimum: 12
          multipleOf: 2
          title: Afferents
          type: integer
      title: Options
      type: object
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
          $ref: '#/components/schemas/Motion'
        options:
          $ref: '#/components/schemas/Options'
          default:
            window_s: 1.0
            seed: 0
            afferents: 128
      required:
      - motion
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
      type: object
      required:
      - title
      - status
      - code
      - detail
      title: Problem
      description: An error, as in RFC 9457.
    Readiness:
      properties:
        status:
          type: string
          const: ok
          title: Status
        workers:
          type: integer
          title: Workers
          description: Warm workers.
      type: object
      required:
      - status
      - workers
      title: Readiness
    Result:
      properties:
        summary:
          $ref: '#/components/schemas/Summary'
        windows:
          $ref: '#/components/schemas/Windows'
        input:
          $ref: '#/components/schemas/InputReport'
        warnings:
          items:
            $ref: '#/components/schemas/Notice'
          type: array
          title: Warnings
      type: object
      required:
      - summary
      - windows
      - input
      - warnings
      title: Result
      description: What a ride does to people.
    Summary:
      properties:
        duration_s:
          type: number
          title: Duration S
          description: The time that was simulated.
        msi_percent:
          type: number
          title: Msi Percent
          description: The share of unadapted adults expected to have vomited by the ride's end.
      type: object
      required:
      - duration_s
      - msi_percent
      title: Summary
      description: The whole ride.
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
          description: The mean KL divergence between the sensed and the expected vertical.
        msi_percent:
          items:
            type: number
          type: array
          title: Msi Percent
          description: The share of unadapted adults expected to have vomited. It never falls.
      type: object
      required:
      - end_s
      - acceleration
      - posterior_sd
      - surprise_nats
      - conflict_nats
      - msi_percent
      title: Windows
      description: Columns with one value a window. The last window may be short.
