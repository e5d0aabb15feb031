openapi: 3.1.0
info:
  title: cliquelab
  version: "1"
  description: >-
    Solves quadratic problems clique by clique, and compares them with their CPP and DNN relaxations.
    Routes and fields stay from release to release. An answer may gain fields.
  license: {name: MIT, identifier: MIT}
servers: [{url: /}]
security: []
tags:
  - {name: solving, description: "Results, events and proofs."}
  - {name: files, description: Formats and examples.}
  - {name: links, description: Stored instances and states.}
  - {name: sketches, description: A problem edited as a graph. See docs/sketch-api.md.}
  - {name: completions, description: Matrix completions and counterexamples. See docs/completion.md.}
  - {name: practice, description: Exercises that keep no state. See docs/exercises.md.}
  - {name: classes, description: Assignments without accounts. See docs/classroom-api.md.}
  - {name: pages, description: What a browser opens.}
  - {name: service, description: The server itself.}

paths:
  /api/solve:
    post:
      operationId: solve
      tags: [solving]
      summary: "Solve a file, storing nothing"
      parameters:
        - {$ref: "#/components/parameters/filename"}
        - {$ref: "#/components/parameters/format"}
        - {$ref: "#/components/parameters/problem"}
        - {$ref: "#/components/parameters/maximize"}
        - {$ref: "#/components/parameters/cross_check"}
        - {$ref: "#/components/parameters/time_limit"}
        - {name: to, in: query, description: json by default., schema: {type: string, enum: [json, csv]}}
      requestBody: {$ref: "#/components/requestBodies/File"}
      responses:
        "200":
          description: "The result, or with to=csv its table."
          content: {application/json: {schema: {$ref: "#/components/schemas/Result"}}, text/plain: {}}
        default: {$ref: "#/components/responses/Error"}

  /api/solution:
    post:
      operationId: tabulate
      tags: [solving]
      summary: Turn a result into CSV
      parameters: [{$ref: "#/components/parameters/filename"}]
      requestBody: {required: true, content: {application/json: {schema: {$ref: "#/components/schemas/Result"}}}}
      responses:
        "200": {description: "The table, as a download.", content: {text/plain: {}}}
        default: {$ref: "#/components/responses/Error"}

  /api/certificate:
    post:
      operationId: certify
      tags: [solving]
      summary: "Solve a file, make a certificate and check it"
      parameters:
        - {$ref: "#/components/parameters/filename"}
        - {$ref: "#/components/parameters/format"}
        - {$ref: "#/components/parameters/problem"}
        - {$ref: "#/components/parameters/maximize"}
        - {$ref: "#/components/parameters/cross_check"}
        - {$ref: "#/components/parameters/time_limit"}
        - {name: download, in: query, description: "Answer with the certificate alone, or 422 if there is none.", schema: {type: boolean}}
      requestBody: {$ref: "#/components/requestBodies/File"}
      responses:
        "200":
          description: "What is proved, even if nothing; or with download=true the certificate alone."
          content: {application/json: {schema: {$ref: "#/components/schemas/Proof"}}, text/plain: {}}
        default: {$ref: "#/components/responses/Error"}

  /api/verify:
    post:
      operationId: verify
      tags: [solving]
      summary: Check a certificate in exact arithmetic
      parameters:
        - {$ref: "#/components/parameters/filename"}
        - {$ref: "#/components/parameters/format"}
        - {$ref: "#/components/parameters/problem"}
        - {$ref: "#/components/parameters/maximize"}
        - {$ref: "#/components/parameters/time_limit"}
      requestBody:
        required: true
        content:
          multipart/form-data:
            schema:
              type: object
              required: [problem, certificate]
              properties:
                problem: {type: string, contentMediaType: application/octet-stream}
                certificate: {type: string, contentMediaType: application/octet-stream}
      responses:
        "200":
          description: "What is proved, even if nothing."
          content: {application/json: {schema: {$ref: "#/components/schemas/Proof"}}}
        default: {$ref: "#/components/responses/Error"}

  /ws/solve/{id}:
    get:
      operationId: streamStored
      tags: [solving]
      summary: Watch a stored instance being solved
      description: "The message {\"type\": \"stop\"} ends the run with the best so far."
      parameters:
        - {$ref: "#/components/parameters/id"}
        - {$ref: "#/components/parameters/cross_check"}
        - {$ref: "#/components/parameters/time_limit"}
        - {$ref: "#/components/parameters/batch"}
        - {$ref: "#/components/parameters/detail"}
        - {$ref: "#/components/parameters/focus"}
        - {$ref: "#/components/parameters/clique"}
        - {$ref: "#/components/parameters/from"}
        - {$ref: "#/components/parameters/digest"}
      responses:
        "101": {description: A WebSocket of the JSON events of docs/events.md. The last has the type result or error.}
        default: {$ref: "#/components/responses/Error"}

  /ws/solve:
    get:
      operationId: streamUnsaved
      tags: [solving]
      summary: "Watch a text being solved, storing nothing"
      description: "The first message is {\"filename\", \"text\"}, and may have format, problem and maximize."
      parameters:
        - {$ref: "#/components/parameters/cross_check"}
        - {$ref: "#/components/parameters/time_limit"}
        - {$ref: "#/components/parameters/batch"}
        - {$ref: "#/components/parameters/detail"}
        - {$ref: "#/components/parameters/focus"}
        - {$ref: "#/components/parameters/clique"}
        - {$ref: "#/components/parameters/from"}
        - {$ref: "#/components/parameters/digest"}
        - {name: describe, in: query, description: "With 1, the read message also has terms, signs, posed and objective.", schema: {type: integer}}
      responses:
        "101": {description: A WebSocket of the JSON events of docs/events.md. The last has the type result or error.}
        default: {$ref: "#/components/responses/Error"}

  /api/formats:
    get:
      operationId: listFormats
      tags: [files]
      summary: List the file formats
      responses:
        "200":
          description: The formats.
          content:
            application/json:
              schema:
                type: object
                required: [formats]
                properties:
                  formats: {type: array, items: {$ref: "#/components/schemas/Format"}}
        default: {$ref: "#/components/responses/Error"}

  /api/convert:
    post:
      operationId: convert
      tags: [files]
      summary: Write a file in another format
      parameters:
        - {$ref: "#/components/parameters/filename"}
        - {$ref: "#/components/parameters/format"}
        - {$ref: "#/components/parameters/problem"}
        - {$ref: "#/components/parameters/maximize"}
        - {name: to, in: query, required: true, description: A format that can be written., schema: {type: string}}
      requestBody: {$ref: "#/components/requestBodies/File"}
      responses:
        "200":
          description: "A download of up to 8 times --max-bytes, with a Cliquelab-Warning header for each warning."
          content: {text/plain: {}}
        default: {$ref: "#/components/responses/Error"}

  /api/typeset:
    post:
      operationId: typeset
      tags: [files]
      summary: "Typeset a problem as it was read, and list its parameters"
      parameters:
        - {$ref: "#/components/parameters/filename"}
        - {$ref: "#/components/parameters/format"}
      requestBody: {$ref: "#/components/requestBodies/File"}
      responses:
        "200":
          description: Both fields are empty unless the file is algebra.
          content:
            application/json:
              schema:
                type: object
                required: [mathml, parameters]
                properties:
                  mathml: {type: string, description: One math element.}
                  parameters:
                    type: array
                    items:
                      type: object
                      required: [name, value, start, end, line]
                      properties:
                        name: {type: string}
                        value: {type: number}
                        start: {type: integer, description: The first byte of the value in the UTF-8 text.}
                        end: {type: integer}
                        line: {type: integer}
                        min: {type: number}
                        max: {type: number}
                        step: {type: number}
                        integer: {type: boolean}
        default: {$ref: "#/components/responses/Error"}

  /api/sweep:
    post:
      operationId: sweep
      tags: [solving]
      summary: "Follow the QOP, CPP and DNN values along a parameter"
      description: "One job in the queue. The time limit holds for the whole sweep, and an eighth of it for each point."
      parameters:
        - {$ref: "#/components/parameters/filename"}
        - {$ref: "#/components/parameters/format"}
        - {$ref: "#/components/parameters/cross_check"}
        - {$ref: "#/components/parameters/time_limit"}
        - {name: parameter, in: query, required: true, description: The name of a parameter., schema: {type: string}}
        - {name: from, in: query, description: By default the start of the range in the text., schema: {type: number}}
        - {name: to, in: query, description: By default the end of the range in the text., schema: {type: number}}
        - {name: points, in: query, description: The size of the even grid., schema: {type: integer, minimum: 2, maximum: 201, default: 41}}
      requestBody: {$ref: "#/components/requestBodies/File"}
      responses:
        "200":
          description: "The points, with those that bisection added, and the changes, both in increasing order."
          content:
            application/json:
              schema:
                type: object
                required: [parameter, from, to, integer, points, changes, stopped]
                properties:
                  parameter: {type: string}
                  from: {type: number}
                  to: {type: number}
                  integer: {type: boolean}
                  stopped: {type: boolean, description: A limit left a point unsolved or a bracket wide.}
                  points:
                    type: array
                    items:
                      type: object
                      required: [at, status, qop, cpp, dnn, equivalence, rules, cliques]
                      properties:
                        at: {type: number}
                        status: {enum: [optimal, gap, infeasible, unbounded, unknown]}
                        qop: {$ref: "#/components/schemas/Interval"}
                        cpp: {$ref: "#/components/schemas/Interval"}
                        dnn: {$ref: "#/components/schemas/Interval"}
                        equivalence: {enum: [theorem, observed, gap, unknown]}
                        rules: {type: object, description: At how many cliques each rule holds., additionalProperties: {type: integer}}
                        cliques: {type: integer, description: "The number of cliques, or 0 if the rules are not known."}
                        note: {type: string, description: Why the QOP's value is not known.}
                  changes:
                    type: array
                    items:
                      type: object
                      required: [what, begins, from, to]
                      properties:
                        what: {type: string, description: "gap, infeasible, unbounded, or the name of a rule."}
                        begins: {type: boolean, description: "Whether it begins here, or else ends, as the parameter grows."}
                        from: {type: number}
                        to: {type: number}
        default: {$ref: "#/components/responses/Error"}

  /api/text:
    post:
      operationId: decodeText
      tags: [files]
      summary: "Decompress and decode a file, even if its content has a fault"
      parameters:
        - {$ref: "#/components/parameters/filename"}
        - {$ref: "#/components/parameters/format"}
        - {$ref: "#/components/parameters/problem"}
        - {$ref: "#/components/parameters/maximize"}
      requestBody: {$ref: "#/components/requestBodies/File"}
      responses:
        "200": {description: The text., content: {application/json: {schema: {$ref: "#/components/schemas/Source"}}}}
        default: {$ref: "#/components/responses/Error"}

  /api/examples:
    get:
      operationId: listExamples
      tags: [files]
      summary: List the examples
      responses:
        "200":
          description: The examples.
          content:
            application/json:
              schema:
                type: object
                required: [examples]
                properties:
                  examples: {type: array, items: {$ref: "#/components/schemas/Example"}}
        default: {$ref: "#/components/responses/Error"}

  /api/instances:
    post:
      operationId: putInstance
      tags: [links]
      summary: Check and store a file
      description: "The same bytes, read the same way, give the same id. An instance never changes."
      parameters:
        - {$ref: "#/components/parameters/filename"}
        - {$ref: "#/components/parameters/format"}
        - {$ref: "#/components/parameters/problem"}
        - {$ref: "#/components/parameters/maximize"}
      requestBody: {$ref: "#/components/requestBodies/File"}
      responses:
        "200":
          description: It was stored before.
          content: {application/json: {schema: {$ref: "#/components/schemas/Link"}}}
        "201": {description: It is new., content: {application/json: {schema: {$ref: "#/components/schemas/Link"}}}}
        default: {$ref: "#/components/responses/Error"}

  /api/instances/{id}:
    get:
      operationId: getInstance
      tags: [links]
      summary: Download an instance
      parameters: [{$ref: "#/components/parameters/id"}]
      responses:
        "200": {description: The stored bytes., content: {text/plain: {}}}
        default: {$ref: "#/components/responses/Error"}

  /api/instances/{id}/source:
    get:
      operationId: getSource
      tags: [links]
      summary: Get an instance as text for an editor
      parameters: [{$ref: "#/components/parameters/id"}]
      responses:
        "200": {description: The text., content: {application/json: {schema: {$ref: "#/components/schemas/Source"}}}}
        default: {$ref: "#/components/responses/Error"}

  /api/states:
    post:
      operationId: putState
      tags: [links]
      summary: Check and store a link state
      requestBody: {required: true, content: {application/json: {schema: {$ref: "#/components/schemas/State"}}}}
      responses:
        "200":
          description: It was stored before.
          content: {application/json: {schema: {type: object, required: [id], properties: {id: {type: string}}}}}
        "201":
          description: It is new.
          content: {application/json: {schema: {type: object, required: [id], properties: {id: {type: string}}}}}
        default: {$ref: "#/components/responses/Error"}

  /api/states/{id}:
    get:
      operationId: getState
      tags: [links]
      summary: Get a link state
      parameters: [{$ref: "#/components/parameters/id"}]
      responses:
        "200": {description: The state., content: {application/json: {schema: {$ref: "#/components/schemas/State"}}}}
        default: {$ref: "#/components/responses/Error"}

  /api/qr:
    get:
      operationId: getQR
      tags: [links]
      summary: Draw a QR code
      parameters:
        - {name: url, in: query, required: true, description: An http or https address of up to 512 bytes., schema: {type: string}}
      responses:
        "200": {description: The code., content: {"image/svg+xml": {}}}
        default: {$ref: "#/components/responses/Error"}

  /api/sketch/graph:
    post:
      operationId: sketchGraph
      tags: [sketches]
      summary: Read a graph file as a drawing
      parameters:
        - {$ref: "#/components/parameters/filename"}
        - {$ref: "#/components/parameters/format"}
        - {$ref: "#/components/parameters/problem"}
        - {$ref: "#/components/parameters/maximize"}
      requestBody: {$ref: "#/components/requestBodies/File"}
      responses:
        "200":
          description: Algebra with a term for each edge.
          content:
            application/json:
              schema:
                type: object
                required: [filename, text, positions, warnings]
                properties:
                  filename: {type: string}
                  text: {type: string}
                  positions: {type: object, additionalProperties: {type: array, items: {type: number}}}
                  warnings: {type: array, items: {$ref: "#/components/schemas/Warning"}}
        default: {$ref: "#/components/responses/Error"}

  /api/sketch/edit:
    post:
      operationId: editSketch
      tags: [sketches]
      summary: "Apply edits, all or none"
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                filename: {type: string}
                text: {type: string}
                problem: {type: string}
                maximize: {type: boolean}
                expand: {type: boolean, description: Allows sums and parameters to be written out term by term.}
                edits: {type: array, items: {$ref: "#/components/schemas/Edit"}}
      responses:
        "200":
          description: The new text.
          content: {application/json: {schema: {$ref: "#/components/schemas/Edited"}}}
        default: {$ref: "#/components/responses/Error"}

  /api/sketch/analyse:
    post:
      operationId: analyseSketch
      tags: [sketches]
      summary: "Classify the graph, and say what merges its cliques"
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                filename: {type: string}
                text: {type: string}
                problem: {type: string}
                maximize: {type: boolean}
                folded: {type: boolean, description: Leaves out the constant and the slacks.}
                recent:
                  description: The edges that each of the latest edits added, oldest first, as pairs of labels.
                  type: array
                  items: {type: array, items: {type: array, items: {type: string}}}
      responses:
        "200":
          description: The analysis.
          content: {application/json: {schema: {$ref: "#/components/schemas/Analysis"}}}
        default: {$ref: "#/components/responses/Error"}

  /api/sketch/inspect:
    post:
      operationId: inspectSketch
      tags: [sketches]
      summary: List the data among some nodes
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                filename: {type: string}
                text: {type: string}
                problem: {type: string}
                maximize: {type: boolean}
                nodes: {type: array, items: {type: string}}
      responses:
        "200":
          description: Their coefficients and constraints.
          content: {application/json: {schema: {$ref: "#/components/schemas/Inspection"}}}
        default: {$ref: "#/components/responses/Error"}

  /api/completion/solution:
    post:
      operationId: completeSolution
      tags: [completions]
      summary: Complete a problem's DNN solution
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                filename: {type: string}
                text: {type: string}
                problem: {type: string}
                maximize: {type: boolean}
                rows: {type: array, items: {type: integer}}
                columns: {type: array, items: {type: integer}}
      responses:
        "200":
          description: "The completion, or why there is none."
          content: {application/json: {schema: {$ref: "#/components/schemas/Completion"}}}
        default: {$ref: "#/components/responses/Error"}

  /api/completion/partial:
    post:
      operationId: completePartial
      tags: [completions]
      summary: Complete a partial matrix
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [entries]
              properties:
                filename: {type: string}
                text: {type: string}
                problem: {type: string}
                maximize: {type: boolean}
                entries: {type: array, items: {$ref: "#/components/schemas/Entry"}}
                rows: {type: array, items: {type: integer}}
                columns: {type: array, items: {type: integer}}
      responses:
        "200":
          description: "The completion, or why there is none."
          content: {application/json: {schema: {$ref: "#/components/schemas/Completion"}}}
        default: {$ref: "#/components/responses/Error"}

  /api/completion/example:
    post:
      operationId: samplePartial
      tags: [completions]
      summary: Make a partial matrix that has a completion
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                filename: {type: string}
                text: {type: string}
                problem: {type: string}
                maximize: {type: boolean}
                seed: {type: integer}
      responses:
        "200":
          description: An entry for each node and edge.
          content:
            application/json:
              schema:
                type: object
                required: [labels, class, entries]
                properties:
                  labels: {type: array, items: {type: string}}
                  class: {$ref: "#/components/schemas/GraphClass"}
                  entries: {type: array, items: {$ref: "#/components/schemas/Entry"}}
        default: {$ref: "#/components/responses/Error"}

  /api/counterexample/graph:
    post:
      operationId: refuteGraph
      tags: [completions]
      summary: Make a partial matrix that has no completion
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                filename: {type: string}
                text: {type: string}
                problem: {type: string}
                maximize: {type: boolean}
      responses:
        "200":
          description: "The matrix, unless the graph is block-clique."
          content: {application/json: {schema: {$ref: "#/components/schemas/Counterexample"}}}
        default: {$ref: "#/components/responses/Error"}

  /api/counterexample/gap:
    post:
      operationId: plantGap
      tags: [completions]
      summary: Rewrite a problem so that its DNN is below its CPP
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                filename: {type: string}
                text: {type: string}
                problem: {type: string}
                maximize: {type: boolean}
                nodes: {type: array, items: {type: string}}
      responses:
        "200":
          description: The problem and the argument.
          content: {application/json: {schema: {$ref: "#/components/schemas/PlantedGap"}}}
        default: {$ref: "#/components/responses/Error"}

  /api/exercises:
    get:
      operationId: listExercises
      tags: [practice]
      summary: List the kinds of exercise
      responses:
        "200":
          description: The kinds.
          content:
            application/json:
              schema:
                type: object
                required: [kinds]
                properties:
                  kinds: {type: array, items: {$ref: "#/components/schemas/ExerciseKind"}}
        default: {$ref: "#/components/responses/Error"}

  /api/exercises/{kind}/{level}/{seed}:
    get:
      operationId: getQuestion
      tags: [practice]
      summary: Get a question
      parameters:
        - {$ref: "#/components/parameters/kind"}
        - {$ref: "#/components/parameters/level"}
        - {$ref: "#/components/parameters/seed"}
      responses:
        "200":
          description: The question.
          content:
            application/json:
              schema:
                type: object
                required: [question]
                properties:
                  question: {$ref: "#/components/schemas/Question"}
        default: {$ref: "#/components/responses/Error"}

  /api/exercises/{kind}/{level}/{seed}/answer:
    post:
      operationId: gradeAnswer
      tags: [practice]
      summary: Grade an answer
      parameters:
        - {$ref: "#/components/parameters/kind"}
        - {$ref: "#/components/parameters/level"}
        - {$ref: "#/components/parameters/seed"}
      requestBody:
        required: true
        content:
          application/json:
            schema: {type: object, required: [answer], properties: {answer: {$ref: "#/components/schemas/Answer"}}}
      responses:
        "200":
          description: The verdict.
          content:
            application/json:
              schema:
                type: object
                required: [verdict]
                properties:
                  verdict: {$ref: "#/components/schemas/Verdict"}
        default: {$ref: "#/components/responses/Error"}

  /api/exercises/{kind}/{level}/{seed}/hints/{n}:
    get:
      operationId: getHint
      tags: [practice]
      summary: Get a hint
      parameters:
        - {$ref: "#/components/parameters/kind"}
        - {$ref: "#/components/parameters/level"}
        - {$ref: "#/components/parameters/seed"}
        - {name: "n", in: path, required: true, description: From 1., schema: {type: integer}}
      responses:
        "200":
          description: The hint.
          content: {application/json: {schema: {type: object, required: [hint], properties: {hint: {type: string}}}}}
        default: {$ref: "#/components/responses/Error"}

  /api/exercises/{kind}/{level}/{seed}/solution:
    get:
      operationId: getSolution
      tags: [practice]
      summary: Get the worked solution
      parameters:
        - {$ref: "#/components/parameters/kind"}
        - {$ref: "#/components/parameters/level"}
        - {$ref: "#/components/parameters/seed"}
      responses:
        "200":
          description: The solution.
          content:
            application/json:
              schema:
                type: object
                required: [solution]
                properties:
                  solution: {$ref: "#/components/schemas/Solution"}
        default: {$ref: "#/components/responses/Error"}

  /api/class/assignments:
    post:
      operationId: createAssignment
      tags: [classes]
      summary: Create an assignment
      requestBody: {required: true, content: {application/json: {schema: {$ref: "#/components/schemas/Plan"}}}}
      responses:
        "201": {description: The new assignment., content: {application/json: {schema: {$ref: "#/components/schemas/Created"}}}}
        default: {$ref: "#/components/responses/Error"}

  /api/class/assignment:
    get:
      operationId: getBoard
      tags: [classes]
      summary: Get the board
      security: [{teacher: []}]
      responses:
        "200": {description: The board., content: {application/json: {schema: {$ref: "#/components/schemas/Board"}}}}
        default: {$ref: "#/components/responses/Error"}
    patch:
      operationId: changeAssignment
      tags: [classes]
      summary: "Close or reopen, or set the closing time, the solutions or the expiry"
      security: [{teacher: []}]
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                closed: {type: boolean}
                closesAt: {type: [string, "null"], format: date-time}
                solutions: {$ref: "#/components/schemas/Solutions"}
                expiresAt: {type: string, format: date-time}
      responses:
        "200": {description: The board., content: {application/json: {schema: {$ref: "#/components/schemas/Board"}}}}
        default: {$ref: "#/components/responses/Error"}
    delete:
      operationId: deleteAssignment
      tags: [classes]
      summary: Delete the assignment with all work
      security: [{teacher: []}]
      responses:
        "204": {description: It is gone.}
        default: {$ref: "#/components/responses/Error"}

  /api/class/assignment/plan:
    get:
      operationId: getPlan
      tags: [classes]
      summary: Get the plan that makes this assignment
      security: [{teacher: []}]
      responses:
        "200": {description: The plan., content: {application/json: {schema: {$ref: "#/components/schemas/Plan"}}}}
        default: {$ref: "#/components/responses/Error"}
    put:
      operationId: editPlan
      tags: [classes]
      summary: Edit the assignment
      security: [{teacher: []}]
      parameters: [{name: confirm, in: query, description: "Without true, a harmful edit gets 409 deletes_work, ends_questions or changes_marks.", schema: {type: boolean}}]
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/Plan"}}}
      responses:
        "200": {description: The board., content: {application/json: {schema: {$ref: "#/components/schemas/Board"}}}}
        default: {$ref: "#/components/responses/Error"}

  /api/class/assignment/copy:
    post:
      operationId: copyAssignment
      tags: [classes]
      summary: Make an assignment with the same plan and no students
      security: [{teacher: []}]
      responses:
        "201": {description: The copy., content: {application/json: {schema: {$ref: "#/components/schemas/Created"}}}}
        default: {$ref: "#/components/responses/Error"}

  /api/class/assignment/scorm.zip:
    get:
      operationId: getScormPackage
      tags: [classes]
      summary: Download a SCORM 1.2 package that opens the assignment
      security: [{teacher: []}]
      parameters: [{name: origin, in: query, description: "Where students reach a server that has no base URL.", schema: {type: string}}]
      responses:
        "200": {description: "The package, which holds no teacher's secret.", content: {application/zip: {}}}
        default: {$ref: "#/components/responses/Error"}

  /api/class/preview:
    post:
      operationId: previewQuestion
      tags: [classes]
      summary: See a variant of a question before it is set
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/PlanItem"}}}
      responses:
        "200": {description: The variant., content: {application/json: {schema: {$ref: "#/components/schemas/SheetQuestion"}}}}
        default: {$ref: "#/components/responses/Error"}

  /api/class/assignment/students/{number}/link:
    post:
      operationId: relinkStudent
      tags: [classes]
      summary: Make another link for a student
      security: [{teacher: []}]
      parameters: [{$ref: "#/components/parameters/number"}]
      requestBody:
        required: true
        content: {application/json: {schema: {type: object, properties: {revoke: {type: boolean, description: Stops the earlier links.}}}}}
      responses:
        "201": {description: The link., content: {application/json: {schema: {type: object, required: [secret, url], properties: {secret: {type: string}, url: {type: string}}}}}}
        default: {$ref: "#/components/responses/Error"}

  /api/class/assignment/students/{number}/merge:
    post:
      operationId: mergeStudents
      tags: [classes]
      summary: Merge a duplicate into this student
      security: [{teacher: []}]
      parameters: [{$ref: "#/components/parameters/number"}]
      requestBody:
        required: true
        content: {application/json: {schema: {type: object, required: [twin], properties: {twin: {type: integer}}}}}
      responses:
        "200": {description: The student's work., content: {application/json: {schema: {$ref: "#/components/schemas/Review"}}}}
        default: {$ref: "#/components/responses/Error"}

  /api/class/assignment/students/{number}/reset:
    post:
      operationId: resetQuestion
      tags: [classes]
      summary: Let a student start a question again
      security: [{teacher: []}]
      parameters: [{$ref: "#/components/parameters/number"}]
      requestBody:
        required: true
        content: {application/json: {schema: {type: object, required: [question], properties: {question: {type: integer}}}}}
      responses:
        "200": {description: The student's work., content: {application/json: {schema: {$ref: "#/components/schemas/Review"}}}}
        default: {$ref: "#/components/responses/Error"}

  /api/class/assignment/students/{number}:
    get:
      operationId: reviewStudent
      tags: [classes]
      summary: "Get a student's questions, attempts and solutions"
      security: [{teacher: []}]
      parameters: [{$ref: "#/components/parameters/number"}]
      responses:
        "200": {description: The student's work., content: {application/json: {schema: {$ref: "#/components/schemas/Review"}}}}
        default: {$ref: "#/components/responses/Error"}
    patch:
      operationId: amendStudent
      tags: [classes]
      summary: "Extend a student's time, or correct their name or number"
      security: [{teacher: []}]
      parameters: [{$ref: "#/components/parameters/number"}]
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/Amendment"}}}
      responses:
        "200": {description: The student's work., content: {application/json: {schema: {$ref: "#/components/schemas/Review"}}}}
        default: {$ref: "#/components/responses/Error"}
    delete:
      operationId: removeStudent
      tags: [classes]
      summary: Remove a student with their work
      security: [{teacher: []}]
      parameters: [{$ref: "#/components/parameters/number"}]
      responses:
        "204": {description: They are gone.}
        default: {$ref: "#/components/responses/Error"}

  /api/class/assignment/worksheet:
    get:
      operationId: getWorksheet
      tags: [classes]
      summary: Get a worksheet with its key
      security: [{teacher: []}]
      parameters: [{name: version, in: query, description: "From 1, the default, to 26.", schema: {type: integer}}]
      responses:
        "200":
          description: The worksheet.
          content:
            application/json:
              schema:
                type: object
                required: [assignment, version, questions]
                properties:
                  assignment: {$ref: "#/components/schemas/Assignment"}
                  version: {type: integer}
                  questions: {type: array, items: {$ref: "#/components/schemas/SheetQuestion"}}
        default: {$ref: "#/components/responses/Error"}

  /api/class/assignment/students.csv:
    get:
      operationId: getStudentsTable
      tags: [classes]
      summary: Download a row for each student
      security: [{teacher: []}]
      responses:
        "200": {description: The table., content: {text/csv: {}}}
        default: {$ref: "#/components/responses/Error"}

  /api/class/assignment/questions.csv:
    get:
      operationId: getQuestionsTable
      tags: [classes]
      summary: Download a row for each student and question
      security: [{teacher: []}]
      responses:
        "200": {description: The table., content: {text/csv: {}}}
        default: {$ref: "#/components/responses/Error"}

  /api/class/assignment/summary.csv:
    get:
      operationId: getSummaryTable
      tags: [classes]
      summary: Download a row for each question
      security: [{teacher: []}]
      responses:
        "200": {description: The table., content: {text/csv: {}}}
        default: {$ref: "#/components/responses/Error"}

  /ws/class:
    get:
      operationId: streamBoard
      tags: [classes]
      summary: Watch the board
      description: "The first message is {\"secret\"}, the teacher's."
      responses:
        "101":
          description: "A WebSocket of {\"type\": \"board\", \"board\"}. The last message has the type deleted or error."
        default: {$ref: "#/components/responses/Error"}

  /api/class/qr:
    post:
      operationId: getPrivateQR
      tags: [classes]
      summary: Draw a QR code of an address that must stay out of logs
      requestBody:
        required: true
        content: {application/json: {schema: {type: object, required: [url], properties: {url: {type: string}}}}}
      responses:
        "200": {description: The code., content: {"image/svg+xml": {}}}
        default: {$ref: "#/components/responses/Error"}

  /api/class/lookup:
    post:
      operationId: lookUpCode
      tags: [classes]
      summary: Look up a join code
      requestBody:
        required: true
        content: {application/json: {schema: {type: object, required: [code], properties: {code: {type: string}, studentId: {type: string}}}}}
      responses:
        "200":
          description: The assignment.
          content:
            application/json:
              schema:
                type: object
                required: [title, questions, closed]
                properties:
                  title: {type: string}
                  questions: {type: integer}
                  closed: {type: boolean}
                  askId: {type: boolean, description: Joining needs a student number.}
                  joined: {type: boolean, description: The student number is in use.}
        default: {$ref: "#/components/responses/Error"}

  /api/class/join:
    post:
      operationId: join
      tags: [classes]
      summary: Join an assignment
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [code, name]
              properties:
                code: {type: string}
                name: {type: string}
                studentId: {type: string}
                key: {type: string, description: "20 to 64 random characters. A retry with the same key enrols once."}
                fromCourse: {type: boolean, description: A course system gave the name and number; the roster is not checked.}
      responses:
        "201":
          description: "The student's secret, which is shown only once."
          content:
            application/json:
              schema:
                type: object
                required: [secret, url, work]
                properties:
                  secret: {type: string}
                  url: {type: string}
                  work: {$ref: "#/components/schemas/Work"}
        default: {$ref: "#/components/responses/Error"}

  /api/class/work:
    get:
      operationId: getWork
      tags: [classes]
      summary: Get a student's work
      security: [{student: []}]
      responses:
        "200": {description: The work., content: {application/json: {schema: {$ref: "#/components/schemas/Work"}}}}
        default: {$ref: "#/components/responses/Error"}

  /api/class/work/{number}/answer:
    post:
      operationId: submitAnswer
      tags: [classes]
      summary: Submit an answer
      security: [{student: []}]
      parameters: [{$ref: "#/components/parameters/number"}]
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [key, answer]
              properties:
                key:
                  type: string
                  description: "1 to 64 characters, new for each answer. A retry with the same key costs no attempt."
                edition: {type: string}
                partial: {type: boolean, description: Mark the given parts although another is blank.}
                answer: {$ref: "#/components/schemas/Answer"}
      responses:
        "200":
          description: The verdict.
          content:
            application/json:
              schema:
                type: object
                required: [verdict, task]
                properties:
                  verdict: {$ref: "#/components/schemas/Verdict"}
                  task: {$ref: "#/components/schemas/Task"}
        default: {$ref: "#/components/responses/Error"}

  /api/class/work/{number}/hint:
    post:
      operationId: openHint
      tags: [classes]
      summary: Open the hints up to one
      security: [{student: []}]
      parameters: [{$ref: "#/components/parameters/number"}]
      requestBody:
        required: true
        content: {application/json: {schema: {type: object, required: [hint], properties: {hint: {type: integer}, edition: {type: string}}}}}
      responses:
        "200": {description: The task., content: {application/json: {schema: {$ref: "#/components/schemas/Task"}}}}
        default: {$ref: "#/components/responses/Error"}

  /api/class/work/{number}/solution:
    post:
      operationId: openSolution
      tags: [classes]
      summary: "See the solution, or give up for it"
      security: [{student: []}]
      parameters: [{$ref: "#/components/parameters/number"}]
      requestBody:
        required: true
        content: {application/json: {schema: {type: object, properties: {giveUp: {type: boolean}, edition: {type: string}}}}}
      responses:
        "200":
          description: The solution.
          content:
            application/json:
              schema:
                type: object
                required: [solution, task]
                properties:
                  solution: {$ref: "#/components/schemas/Solution"}
                  task: {$ref: "#/components/schemas/Task"}
        default: {$ref: "#/components/responses/Error"}

  /:
    get:
      operationId: homePage
      tags: [pages]
      summary: The workbench
      responses:
        "200": {$ref: "#/components/responses/Page"}
        default: {$ref: "#/components/responses/ErrorPage"}

  /i/{id}:
    get:
      operationId: instancePage
      tags: [pages]
      summary: The workbench on a stored instance
      parameters: [{$ref: "#/components/parameters/id"}, {$ref: "#/components/parameters/state"}]
      responses:
        "200": {$ref: "#/components/responses/Page"}
        default: {$ref: "#/components/responses/ErrorPage"}

  /embed/{id}:
    get:
      operationId: embedPage
      tags: [pages]
      summary: "A bare view of an instance, for an iframe"
      parameters: [{$ref: "#/components/parameters/id"}, {$ref: "#/components/parameters/state"}]
      responses:
        "200": {$ref: "#/components/responses/Page"}
        default: {$ref: "#/components/responses/ErrorPage"}

  /api/page:
    get:
      operationId: emptyPage
      tags: [pages]
      summary: A page to keep, without a run
      description: The workbench puts its own run into it, as docs/browser.md describes.
      responses:
        "200": {$ref: "#/components/responses/Page"}
        default: {$ref: "#/components/responses/Error"}

  /examples:
    get:
      operationId: examplesPage
      tags: [pages]
      summary: The gallery of examples
      responses:
        "200": {$ref: "#/components/responses/Page"}
        default: {$ref: "#/components/responses/ErrorPage"}

  /examples/{slug}:
    get:
      operationId: examplePage
      tags: [pages]
      summary: The workbench on an example
      parameters: [{name: slug, in: path, required: true, description: From /api/examples., schema: {type: string}}]
      responses:
        "200": {$ref: "#/components/responses/Page"}
        default: {$ref: "#/components/responses/ErrorPage"}

  /learn:
    get:
      operationId: learnPage
      tags: [pages]
      summary: An illustrated introduction
      responses:
        "200": {$ref: "#/components/responses/Page"}
        default: {$ref: "#/components/responses/ErrorPage"}

  /exercises:
    get:
      operationId: exercisesPage
      tags: [pages]
      summary: "Practice, and the way in for teachers and students"
      responses:
        "200": {$ref: "#/components/responses/Page"}
        default: {$ref: "#/components/responses/ErrorPage"}

  /exercises/{kind}/{level}/{seed}:
    get:
      operationId: practicePage
      tags: [pages]
      summary: One exercise
      parameters:
        - {$ref: "#/components/parameters/kind"}
        - {$ref: "#/components/parameters/level"}
        - {$ref: "#/components/parameters/seed"}
      responses:
        "200": {$ref: "#/components/responses/Page"}
        default: {$ref: "#/components/responses/ErrorPage"}

  /join:
    get:
      operationId: joinPage
      tags: [pages]
      summary: The form for a join code
      responses:
        "200": {$ref: "#/components/responses/Page"}
        default: {$ref: "#/components/responses/ErrorPage"}

  /work:
    get:
      operationId: workPage
      tags: [pages]
      summary: A student's questions
      responses:
        "200": {$ref: "#/components/responses/Page"}
        default: {$ref: "#/components/responses/ErrorPage"}

  /course:
    get:
      operationId: coursePage
      tags: [pages]
      summary: "A student's questions, for the frame of a SCORM package"
      responses:
        "200": {$ref: "#/components/responses/Page"}
        default: {$ref: "#/components/responses/ErrorPage"}

  /teach:
    get:
      operationId: teachPage
      tags: [pages]
      summary: "A new assignment, or the board"
      parameters: [{name: instance, in: query, description: The id of an instance to set., schema: {type: string}}]
      responses:
        "200": {$ref: "#/components/responses/Page"}
        default: {$ref: "#/components/responses/ErrorPage"}

  /teach/worksheet:
    get:
      operationId: worksheetPage
      tags: [pages]
      summary: A worksheet to print
      responses:
        "200": {$ref: "#/components/responses/Page"}
        default: {$ref: "#/components/responses/ErrorPage"}

  /exercises/{kind}/{level}:
    get:
      operationId: drawPractice
      tags: [pages]
      summary: Go to a random variant
      parameters: [{$ref: "#/components/parameters/kind"}, {$ref: "#/components/parameters/level"}]
      responses:
        "302": {description: Location is the variant's page.}
        default: {$ref: "#/components/responses/ErrorPage"}

  /static/{file}:
    get:
      operationId: getAsset
      tags: [pages]
      summary: One of the page's files
      parameters:
        - {name: file, in: path, required: true, description: Its name., schema: {type: string}}
        - {name: v, in: query, description: "With the current version, the file may be cached for good.", schema: {type: string}}
      responses:
        "200": {description: "The file, gzipped if the client accepts that.", content: {"*/*": {}}}
        "304": {description: It has not changed.}
        default: {$ref: "#/components/responses/ErrorPage"}

  /healthz:
    get:
      operationId: health
      tags: [service]
      summary: Whether the server is ready
      responses:
        "200": {description: It is., content: {text/plain: {}}}
        "503": {description: "It is stopping, or the database does not answer.", content: {text/plain: {}}}
        default: {$ref: "#/components/responses/ErrorPage"}

  /api/openapi.yaml:
    get:
      operationId: describeAPI
      tags: [service]
      summary: This description
      responses:
        "200": {description: OpenAPI 3.1., content: {application/yaml: {}}}
        default: {$ref: "#/components/responses/Error"}

components:
  securitySchemes:
    teacher: {type: http, scheme: bearer, description: The secret from creating the assignment.}
    student: {type: http, scheme: bearer, description: The secret from joining.}

  parameters:
    batch:
      name: batch
      in: query
      description: With 1, the events come in batches, each with a digest.
      schema: {type: integer}
    detail:
      name: detail
      in: query
      description: A run of more cliques than this is told briefly.
      schema: {type: integer}
    focus:
      name: focus
      in: query
      description: A clique to tell in full even then.
      schema: {type: integer}
    clique:
      name: clique
      in: query
      description: Sends only this clique's events, and the result.
      schema: {type: integer}
    from:
      name: from
      in: query
      description: Leaves out the events before this seq.
      schema: {type: integer}
    digest:
      name: digest
      in: query
      description: With from, the digest of the last batch received.
      schema: {type: string}
    filename: {name: filename, in: query, description: Helps to tell the format., schema: {type: string}}
    format: {name: format, in: query, description: Sets the format; /api/formats lists them., schema: {type: string}}
    problem:
      name: problem
      in: query
      description: "max-clique, stable-set, max-cut or sketch for a graph; simplex, box or binary for a bare matrix."
      schema: {type: string}
    maximize: {name: maximize, in: query, description: For a bare matrix., schema: {type: boolean}}
    cross_check:
      name: cross_check
      in: query
      description: "Computes each of the three values by its own means, even where a rule makes them equal."
      schema: {type: boolean}
    time_limit:
      name: time_limit
      in: query
      description: "Seconds, or a duration such as 500ms. One beyond the server's longest is cut to that."
      schema: {type: string}
    state: {name: s, in: query, description: The id of a link state., schema: {type: string}}
    id: {name: id, in: path, required: true, description: The id that storing gave., schema: {type: string}}
    kind: {name: kind, in: path, required: true, description: A name from /api/exercises., schema: {type: string}}
    level: {name: level, in: path, required: true, description: From 1., schema: {type: integer}}
    seed:
      name: seed
      in: path
      required: true
      description: "The variant, from 0 to 999999."
      schema: {type: integer}
    number:
      name: number
      in: path
      required: true
      description: "Of the question or the student, from 1."
      schema: {type: integer}

  requestBodies:
    File:
      description: "The file itself, not a form, in any format that is read. It may be gzipped."
      required: true
      content: {application/octet-stream: {}}

  responses:
    Error:
      description: "A refusal or a failure. If waiting helps, Retry-After says how long."
      content: {application/json: {schema: {$ref: "#/components/schemas/Error"}}}
    Page: {description: The page., content: {text/html: {}}}
    ErrorPage: {description: A page that says what went wrong., content: {text/html: {}}}

  schemas:
    Error:
      type: object
      required: [error]
      properties:
        error:
          type: object
          required: [code, message, line, column]
          properties:
            code: {type: string, description: Stable; docs/api.md lists the codes.}
            message: {type: string}
            line: {type: integer, description: From 1; 0 where there is no place.}
            column: {type: integer}
            choices: {type: array, items: {type: string}, description: Values that would settle the request.}
    Warning:
      description: A convention that the reader had to choose.
      type: object
      required: [line, message]
      properties:
        line: {type: integer}
        message: {type: string}
    Value:
      description: "A number, an infinity, or null if it is not known."
      oneOf: [{type: [number, "null"]}, {type: string, enum: [inf, "-inf"]}]
    Interval:
      type: object
      required: [lower, upper]
      properties:
        lower: {$ref: "#/components/schemas/Value"}
        upper: {$ref: "#/components/schemas/Value"}
    Equivalence:
      description: "Whether the three values agree: by a theorem, as observed, provably not, or unknown."
      type: string
      enum: [theorem, observed, gap, unknown]
    Result:
      description: "Values are in the user's names, units and sense, except under cliques."
      type: object
      required: [version, status, objective, bound, x, residual, dnn, cpp, equivalence, cliques, message, reason, methods, timing]
      properties:
        version: {type: integer, const: 1}
        status:
          type: string
          enum: [optimal, gap, infeasible, unbounded, unknown]
          description: "optimal: objective and bound agree to 1e-6, relative to max(1, |objective|). gap: the bound has not met a feasible point. infeasible and unbounded are proved."
        objective: {$ref: "#/components/schemas/Value", description: Of the best feasible point.}
        bound: {$ref: "#/components/schemas/Value", description: The best proved bound on the QOP.}
        x: {type: [object, "null"], additionalProperties: {type: number}, description: The best feasible point.}
        residual: {$ref: "#/components/schemas/Value", description: Its largest relative violation of a constraint.}
        exact: {$ref: "#/components/schemas/Exact"}
        dnn: {$ref: "#/components/schemas/Value"}
        cpp: {$ref: "#/components/schemas/Interval"}
        equivalence: {$ref: "#/components/schemas/Equivalence"}
        cliques: {type: array, items: {$ref: "#/components/schemas/CliqueResult"}, description: Leaves first.}
        message: {type: string, description: The verdict in words.}
        reason: {type: string, description: Why the three values agree or differ.}
        bags:
          description: The tree of the user's own variables, leaves first. Absent unless it splits a clique.
          type: array
          items:
            type: object
            required: [variables, separator, parent]
            properties:
              variables: {type: array, items: {type: string}}
              separator: {type: array, items: {type: string}}
              parent: {type: integer, description: "An index in bags, or -1."}
              gap: {type: boolean, description: A gap between the QOP and the DNN opens in this bag.}
        dnn_range: {$ref: "#/components/schemas/Interval"}
        blame: {type: integer, description: "With a proved gap, the index of the clique where it opens."}
        methods: {$ref: "#/components/schemas/Methods"}
        maximize: {type: boolean}
        unattained: {type: boolean, description: The point lies so far out that its value may be an infimum which no point attains.}
        stopped: {type: boolean, description: The time limit or a stop cut the run short.}
        timing: {$ref: "#/components/schemas/Timing"}
        warnings: {type: array, items: {$ref: "#/components/schemas/Warning"}}
    CliqueResult:
      description: "A subtree's values in the matrix form, which minimises, at separator = 1 and without the separator's own diagonal entry."
      type: object
      required: [nodes, separator, eta, cpp, qop, equivalence, rules]
      properties:
        nodes: {type: array, items: {type: integer}}
        separator: {type: integer}
        eta: {$ref: "#/components/schemas/Value", description: The DNN value.}
        cpp: {$ref: "#/components/schemas/Interval"}
        qop: {$ref: "#/components/schemas/Interval"}
        equivalence: {$ref: "#/components/schemas/Equivalence"}
        rules: {type: array, items: {type: string}, description: The exactness rules that hold.}
        method: {type: string, description: "The route, if not the usual one."}
        reason: {type: string, description: Why there is a gap.}
    Exact:
      description: "A point that is exactly feasible, and its value, as fractions."
      type: object
      required: [objective, x]
      properties:
        objective: {type: string}
        x: {type: object, additionalProperties: {type: string}}
        cliques: {type: array, items: {type: string}}
    Methods:
      description: How each value was got.
      type: object
      required: [qop, cpp, dnn]
      properties:
        qop: {type: string}
        cpp: {type: string}
        dnn: {type: string}
    Timing:
      description: Nothing else differs between runs that were not stopped.
      type: object
      required: [seconds]
      properties:
        seconds: {type: number}
        reused: {type: integer, description: Cliques remembered from earlier solves.}
    Proof:
      type: object
      required: [proves, notes]
      properties:
        proves:
          type: string
          enum: [optimum, interval, bound, infeasibility, unboundedness, nothing]
          description: "optimum: an interval no wider than 1e-6, relative. bound: one end only. nothing: no certificate was made, or it failed its check."
        report: {$ref: "#/components/schemas/Report"}
        verdict: {type: string, enum: [equal, gap], description: "Present if it is proved that the three values agree, or that the DNN value differs."}
        inequality:
          description: "A copositive inequality, form >= 0, that the certificate's DNN matrix breaks."
          type: object
          required: [form, orthant, atMatrix]
          properties:
            form: {type: string}
            orthant: {type: boolean, description: "It holds at every nonnegative point, and not only at the feasible ones."}
            atMatrix: {type: number}
        notes: {type: array, items: {type: string}, description: "What is left open, and why."}
        certificate: {type: object, description: See docs/certificates.md.}
        warnings: {type: array, items: {$ref: "#/components/schemas/Warning"}}
    Report:
      description: "What a check that has passed shows, in the user's sense."
      type: object
      required: [infeasible, lower, upper, point, lifted]
      properties:
        infeasible: {type: boolean}
        lower: {oneOf: [{$ref: "#/components/schemas/End"}, {type: "null"}]}
        upper: {oneOf: [{$ref: "#/components/schemas/End"}, {type: "null"}]}
        point: {oneOf: [{$ref: "#/components/schemas/PointReport"}, {type: "null"}]}
        lifted: {type: boolean}
        unbounded: {type: boolean}
        relaxed: {type: boolean, description: The ends hold for the DNN and CPP values too.}
        gap: {type: boolean}
        matrix: {$ref: "#/components/schemas/End"}
    End:
      type: object
      required: [exact, decimal]
      properties:
        exact: {type: string, description: A fraction.}
        decimal: {type: string, description: Rounded outward.}
    PointReport:
      type: object
      required: [feasible, objective, residual]
      properties:
        feasible: {type: boolean}
        boxed: {type: boolean, description: The feasible point is proved to lie in a small box.}
        objective: {$ref: "#/components/schemas/End"}
        residual: {type: number}
        worst: {type: string}
    Format:
      type: object
      required: [name, extension, title, reads, writes]
      properties:
        name: {type: string}
        extension: {type: string}
        title: {type: string}
        reads: {type: boolean}
        writes: {type: boolean}
    Source:
      type: object
      required: [filename, format, text]
      properties:
        filename: {type: string}
        format: {type: string}
        text: {type: string}
        problem: {type: string}
        maximize: {type: boolean}
    Link:
      type: object
      required: [id, url]
      properties:
        id: {type: string}
        url: {type: string}
        warnings: {type: array, items: {$ref: "#/components/schemas/Warning"}}
    State:
      description: What a link keeps beside its problem; see docs/api.md.
      type: object
      required: [version]
      properties:
        version: {type: integer, const: 1}
        view: {type: string}
        options: {type: object}
        pinned:
          type: object
          additionalProperties: {type: array, items: {type: number}}
          description: "[x, y] by label."
        selection: {type: array, items: {type: string}}
        step: {$ref: "#/components/schemas/StateStep"}
    StateStep:
      type: object
      required: [type]
      properties:
        type: {type: string}
        clique: {type: array, items: {type: string}}
        rule: {type: string}
        repeat: {type: integer}
    Example:
      type: object
      required: [slug, group, title, summary, text, filename, url, structure]
      properties:
        slug: {type: string}
        group: {type: string}
        title: {type: string}
        summary: {type: string}
        text: {type: string}
        filename: {type: string}
        url: {type: string}
        structure: {type: object, description: As in the first event of a solve.}
        terms: {type: array, description: The edges that are a term of the objective or of a quadratic constraint., items: {type: array, items: {type: integer}}}
    GraphClass: {type: string, enum: [block-clique, chordal, not-chordal, unknown]}
    Edit:
      description: docs/sketch-api.md gives the fields of each op.
      type: object
      required: [op]
      properties:
        op:
          type: string
          enum: [add_node, rename, delete_node, add_edge, delete_edge, make_clique, attach_clique, extend, fill, set_coefficient, set_side, add_constraint, set_constraint, delete_constraint, undeclare, free]
        node: {type: string}
        name: {type: string}
        nodes: {type: array, items: {type: string}}
        count: {type: integer}
        seed: {type: integer}
        kind: {type: string}
        constraint: {type: integer}
        value: {type: number}
        side: {type: string}
        text: {type: string}
        folded: {type: boolean}
    Edited:
      type: object
      required: [filename, text, added, notes]
      properties:
        filename: {type: string}
        text: {type: string}
        problem: {type: string}
        maximize: {type: boolean}
        added: {type: array, items: {type: string}, description: The new labels.}
        notes: {type: array, items: {type: string}}
    Analysis:
      type: object
      required: [class, witness, cutNodes, fill, merges]
      properties:
        class: {$ref: "#/components/schemas/GraphClass"}
        witness: {type: array, items: {type: string}}
        cutNodes: {type: array, items: {type: string}}
        fill: {type: array, items: {type: array, items: {type: string}}}
        fillOmitted: {type: boolean}
        merges: {type: array, items: {$ref: "#/components/schemas/Merge"}}
    Merge:
      type: object
      required: [text, line, nodes, remedy]
      properties:
        text: {type: string}
        line: {type: integer}
        nodes: {type: array, items: {type: string}}
        remedy: {$ref: "#/components/schemas/Edit"}
    Inspection:
      type: object
      required: [variables, maximize, objective, constraints, omitted]
      properties:
        variables: {type: array, items: {type: string}}
        maximize: {type: boolean}
        objective: {type: array, items: {$ref: "#/components/schemas/Coefficient"}}
        constraints: {type: array, items: {$ref: "#/components/schemas/Constraint"}}
        omitted: {type: boolean}
    Coefficient:
      type: object
      required: [nodes, value]
      properties:
        nodes: {type: array, items: {type: string}}
        value: {type: number}
    Constraint:
      type: object
      required: [index, text, terms, lower, upper]
      properties:
        index: {type: integer}
        text: {type: string}
        terms: {type: array, items: {$ref: "#/components/schemas/Coefficient"}}
        lower: {type: [number, "null"]}
        upper: {type: [number, "null"]}
    Entry:
      type: object
      required: [i, j, value]
      properties:
        i: {type: integer}
        j: {type: integer}
        value: {type: string}
    Completion:
      description: See docs/completion.md.
      type: object
      required: [status, message, labels]
      properties:
        status: {type: string, enum: [completed, not-dnn, impossible, unknown, unavailable]}
        message: {type: string}
        labels: {type: array, items: {type: string}}
        failure: {$ref: "#/components/schemas/Failure"}
        order: {type: array, items: {type: integer}}
        stepCount: {type: integer}
        steps: {type: array, items: {$ref: "#/components/schemas/CompletionStep"}}
        window: {$ref: "#/components/schemas/Window"}
        eigenvalues: {type: array, items: {type: number}}
        eigenvaluesOf: {type: string, enum: [matrix, window]}
        rank: {type: integer}
        cp: {type: string, enum: ["yes", "no", unknown], description: Whether it is completely positive.}
        cpText: {type: string}
        factor: {$ref: "#/components/schemas/Factor"}
    CompletionStep:
      type: object
      required: [index, nodes, separator, filled, text, eigenvalues]
      properties:
        index: {type: integer}
        nodes: {type: array, items: {type: integer}}
        separator: {type: integer}
        filled: {type: integer}
        text: {type: string}
        eigenvalues: {type: array, items: {type: number}}
        soFar: {type: array, items: {type: number}}
        cp: {type: string, enum: ["yes", "no", unknown], description: Whether it is completely positive.}
        cpText: {type: string}
        factor: {$ref: "#/components/schemas/Factor"}
    Window:
      type: object
      required: [rows, columns, values, given, step]
      properties:
        rows: {type: array, items: {type: integer}}
        columns: {type: array, items: {type: integer}}
        values: {type: array, items: {type: array, items: {type: number}}}
        exact: {type: array, items: {type: array, items: {type: string}}}
        given: {type: array, items: {type: array, items: {type: boolean}}}
        step: {type: array, items: {type: array, items: {type: integer}}}
    Factor:
      description: "B >= 0 with BB' = X."
      type: object
      required: [rows, values, residual]
      properties:
        rows: {type: array, items: {type: integer}}
        values: {type: array, items: {type: array, items: {type: number}}}
        residual: {type: number}
        other: {type: boolean}
    Failure:
      type: object
      required: [nodes, kind, text]
      properties:
        nodes: {type: array, items: {type: integer}}
        kind: {type: string, enum: [negative, indefinite, separated]}
        text: {type: string}
        entry: {$ref: "#/components/schemas/Entry"}
        vector: {type: array, items: {type: string}}
        matrix: {type: array, items: {type: array, items: {type: string}}}
        value: {type: string}
    Counterexample:
      type: object
      required: [status, message, labels]
      properties:
        status: {type: string}
        message: {type: string}
        labels: {type: array, items: {type: string}}
        kind: {type: string, enum: [cycle, diamond]}
        witness: {type: array, items: {type: integer}}
        entries: {type: array, items: {$ref: "#/components/schemas/Entry"}}
        cliques: {type: array, items: {$ref: "#/components/schemas/FactoredClique"}}
        cliquesOmitted: {type: boolean}
        forced: {$ref: "#/components/schemas/Entry"}
        reasons: {type: array, items: {$ref: "#/components/schemas/Reason"}}
    FactoredClique:
      type: object
      required: [nodes, factor]
      properties:
        nodes: {type: array, items: {type: integer}}
        factor: {type: array, items: {type: array, items: {type: string}}}
    Reason:
      type: object
      required: [nodes, edges, text]
      properties:
        nodes: {type: array, items: {type: integer}}
        edges: {type: array, items: {type: array, items: {type: integer}}}
        text: {type: string}
    PlantedGap:
      type: object
      required: [filename, text, added, notes, nodes, copositive, matrix, product, point, reasons]
      properties:
        filename: {type: string}
        text: {type: string}
        problem: {type: string}
        maximize: {type: boolean}
        added: {type: array, items: {type: string}, description: The new labels.}
        notes: {type: array, items: {type: string}}
        nodes: {type: array, items: {type: string}}
        copositive: {type: array, items: {type: array, items: {type: string}}}
        matrix: {type: array, items: {type: array, items: {type: string}}}
        product: {type: string}
        point: {type: array, items: {type: string}}
        reasons: {type: array, items: {type: string}}
    ExerciseKind:
      type: object
      required: [name, title, summary, levels]
      properties:
        name: {type: string}
        title: {type: string}
        summary: {type: string}
        levels: {type: array, items: {type: string}}
    Question:
      description: See docs/exercises.md.
      type: object
      required: [kind, level, title, prompt, fields, hints]
      properties:
        kind: {type: string}
        level: {type: integer}
        title: {type: string}
        prompt: {type: array, items: {type: string}}
        wording: {type: array, items: {type: string}, description: "A teacher's paragraphs, with TeX."}
        graph: {$ref: "#/components/schemas/Drawing"}
        algebra: {type: string}
        matrix: {$ref: "#/components/schemas/QuestionMatrix"}
        fields: {type: array, items: {$ref: "#/components/schemas/Field"}}
        hints: {type: integer}
    Drawing:
      type: object
      required: [nodes, edges]
      properties:
        nodes: {type: array, items: {$ref: "#/components/schemas/DrawnNode"}}
        edges: {type: array, items: {type: array, items: {type: string}}}
        cliques: {type: array, items: {type: array, items: {type: string}}}
    DrawnNode:
      type: object
      required: [label, x, "y"]
      properties:
        label: {type: string}
        x: {type: integer}
        "y": {type: integer}
        constant: {type: boolean}
    QuestionMatrix:
      type: object
      required: [labels, cells]
      properties:
        labels: {type: array, items: {type: string}}
        cells: {type: array, items: {type: array, items: {type: string}}}
    Field:
      type: object
      required: [name, type, label]
      properties:
        name: {type: string}
        type: {type: string, enum: [choice, choices, nodes, edges, order, number]}
        label: {type: string}
        options: {type: array, items: {$ref: "#/components/schemas/Option"}}
        initial: {type: string}
        when: {$ref: "#/components/schemas/When"}
    Option:
      type: object
      required: [value, label]
      properties:
        value: {type: string}
        label: {type: string}
        nodes: {type: array, items: {type: string}}
    When: {type: object, required: [field, is], properties: {field: {type: string}, is: {type: string}}}
    Answer:
      description: Texts by the name of their field.
      type: object
      additionalProperties: {type: array, items: {type: string}}
    Verdict:
      type: object
      required: [status, feedback]
      properties:
        status: {type: string, enum: [right, wrong, unreadable, undecided]}
        feedback: {type: string}
        field: {type: string}
        short: {type: string}
        mistake: {type: string}
        parts: {type: object, additionalProperties: {type: boolean}, description: "By field, whether that part is right."}
        partial: {type: boolean, description: This unreadable answer may be sent again as a partial one.}
    Solution:
      type: object
      required: [answer, short, steps, algebra]
      properties:
        answer: {$ref: "#/components/schemas/Answer"}
        short: {type: string}
        steps: {type: array, items: {type: string}}
        algebra: {type: string}
        plot:
          type: object
          required: [caption, points, marks]
          properties:
            caption: {type: string}
            points: {type: array, items: {type: array, items: {type: number}}}
            marks: {type: array, items: {type: array, items: {type: number}}}
    Plan:
      type: object
      required: [items]
      properties:
        title: {type: string}
        attempts: {type: integer, description: "For each question, up to 20; 0 sets no limit."}
        closesAt: {type: [string, "null"], format: date-time}
        items: {type: array, items: {$ref: "#/components/schemas/PlanItem"}, description: From 1 to 20.}
        solutions: {$ref: "#/components/schemas/Solutions"}
        askId: {type: boolean}
        roster: {type: array, items: {$ref: "#/components/schemas/Member"}}
        rosterLines: {type: array, items: {type: integer}, description: "Each member's line in the text that it came from, for errors to name."}
        expiresAt: {type: string, format: date-time, description: By default 180 days after the making or the closing time.}
    PlanItem:
      description: "A kind with a level, the id of an instance, or a text."
      type: object
      properties:
        kind: {type: string}
        level: {type: integer}
        instance: {type: string}
        title: {type: string}
        id: {type: integer, description: "In an edit, the question that this one continues."}
        points: {type: number, description: "0 to 1000, by default 1."}
        text: {type: string, description: A problem in the algebra form.}
        wording: {type: string}
    Assignment:
      type: object
      required: [title, code, joinUrl, attempts, closesAt, closed, items]
      properties:
        title: {type: string}
        code: {type: string}
        joinUrl: {type: string}
        attempts: {type: integer}
        closesAt: {type: [string, "null"], format: date-time}
        closed: {type: boolean}
        items: {type: array, items: {$ref: "#/components/schemas/Item"}}
        outOf: {type: number}
        partMarks: {type: boolean}
        solutions: {$ref: "#/components/schemas/Solutions"}
        askId: {type: boolean}
        expiresAt: {type: [string, "null"], format: date-time}
    Item:
      type: object
      required: [kind, level, title]
      properties:
        kind: {type: string}
        level: {type: integer}
        title: {type: string}
        id: {type: integer}
        points: {type: number}
        wording: {type: string}
    TaskState: {type: string, enum: [new, trying, right, failed]}
    Board:
      type: object
      required: [assignment, students, questions]
      properties:
        assignment: {$ref: "#/components/schemas/Assignment"}
        students: {type: array, items: {$ref: "#/components/schemas/BoardStudent"}}
        questions: {type: array, items: {$ref: "#/components/schemas/BoardQuestion"}}
        absent: {type: array, items: {$ref: "#/components/schemas/Member"}}
    BoardStudent:
      type: object
      required: [number, name, score, states, attempts]
      properties:
        number: {type: integer}
        name: {type: string}
        score: {type: integer}
        states: {type: array, items: {$ref: "#/components/schemas/TaskState"}}
        attempts: {type: array, items: {type: integer}}
        marks: {type: number}
        earned: {type: array, items: {type: number}}
        studentId: {type: string}
        rosterName: {type: string}
        unlisted: {type: boolean}
        misnamed: {type: boolean, description: The roster has this student number for someone else.}
        rosterId: {type: string, description: The number that the roster has for a misnamed student's name.}
        sharesId: {type: integer, description: An earlier student who gave the same number under another name.}
        twin: {type: integer, description: An earlier student who seems to be the same person.}
        extendedTo: {type: string, format: date-time}
    BoardQuestion:
      type: object
      required: [number, title, right, trying, failed, new, firstTry, hints, mistakes, wrongAnswers]
      properties:
        number: {type: integer}
        title: {type: string}
        right: {type: integer}
        trying: {type: integer}
        failed: {type: integer}
        new: {type: integer}
        firstTry: {type: integer}
        hints: {type: integer}
        mistakes: {type: array, items: {$ref: "#/components/schemas/Tally"}}
        wrongAnswers: {type: array, items: {$ref: "#/components/schemas/Tally"}}
    Tally:
      type: object
      required: [text, students]
      properties:
        text: {type: string}
        students: {type: integer}
        example: {type: integer, description: The number of one of them.}
    SheetQuestion:
      type: object
      required: [number, title, question, solution]
      properties:
        number: {type: integer}
        title: {type: string}
        question: {$ref: "#/components/schemas/Question"}
        solution: {$ref: "#/components/schemas/Solution"}
    Work:
      type: object
      required: [title, name, number, attempts, closesAt, closed, score, tasks]
      properties:
        title: {type: string}
        name: {type: string}
        number: {type: integer}
        attempts: {type: integer}
        closesAt: {type: [string, "null"], format: date-time}
        closed: {type: boolean}
        score: {type: integer}
        tasks: {type: array, items: {$ref: "#/components/schemas/Task"}}
        code: {type: string}
        studentId: {type: string}
        marks: {type: number}
        outOf: {type: number}
        partMarks: {type: boolean}
        solutions: {$ref: "#/components/schemas/Solutions"}
        expiresAt: {type: [string, "null"], format: date-time}
    Task:
      type: object
      required: [number, title, question, state, attemptsUsed, attemptsLeft, hints, hintsLeft, solutionReady, last]
      properties:
        number: {type: integer}
        title: {type: string}
        question: {$ref: "#/components/schemas/Question"}
        state: {$ref: "#/components/schemas/TaskState"}
        attemptsUsed: {type: integer}
        attemptsLeft: {type: [integer, "null"]}
        hints: {type: array, items: {type: string}}
        hintsLeft: {type: integer}
        solutionReady: {type: boolean}
        last: {oneOf: [{$ref: "#/components/schemas/Attempt"}, {type: "null"}]}
        points: {type: number}
        marks: {type: number}
        edition: {type: string, description: "Sent back with an answer, it guards against a question that has changed."}
        renewed: {type: boolean}
    Solutions: {type: string, enum: [finished, closed, never], description: When a student may read a solution.}
    Member: {type: object, properties: {studentId: {type: string}, name: {type: string}}}
    Created:
      type: object
      required: [secret, url, assignment]
      properties:
        secret: {type: string, description: "The teacher's secret, which is shown only once."}
        url: {type: string}
        assignment: {$ref: "#/components/schemas/Assignment"}
    Amendment:
      type: object
      properties:
        name: {type: string}
        studentId: {type: string}
        extendedTo: {type: [string, "null"], format: date-time}
    Review:
      type: object
      required: [title, name, number, attempts, closesAt, closed, score, tasks]
      properties:
        title: {type: string}
        name: {type: string}
        number: {type: integer}
        attempts: {type: integer}
        closesAt: {type: [string, "null"], format: date-time}
        closed: {type: boolean}
        score: {type: integer}
        tasks: {type: array, items: {$ref: "#/components/schemas/ReviewedTask"}}
        code: {type: string}
        studentId: {type: string}
        marks: {type: number}
        outOf: {type: number}
        partMarks: {type: boolean}
        solutions: {$ref: "#/components/schemas/Solutions"}
        expiresAt: {type: [string, "null"], format: date-time}
        extendedTo: {type: [string, "null"], format: date-time}
    ReviewedTask:
      type: object
      required: [number, title, question, state, attemptsUsed, attemptsLeft, hints, hintsLeft, solutionReady, last]
      properties:
        number: {type: integer}
        title: {type: string}
        question: {$ref: "#/components/schemas/Question"}
        state: {$ref: "#/components/schemas/TaskState"}
        attemptsUsed: {type: integer}
        attemptsLeft: {type: [integer, "null"]}
        hints: {type: array, items: {type: string}}
        hintsLeft: {type: integer}
        solutionReady: {type: boolean}
        last: {oneOf: [{$ref: "#/components/schemas/Attempt"}, {type: "null"}]}
        points: {type: number}
        marks: {type: number}
        edition: {type: string, description: "Sent back with an answer, it guards against a question that has changed."}
        renewed: {type: boolean}
        solution: {$ref: "#/components/schemas/Solution"}
        attempts: {type: array, items: {$ref: "#/components/schemas/ReviewedAttempt"}}
        earlier: {type: array, items: {$ref: "#/components/schemas/Round"}}
    Round:
      description: A variant that was replaced after its solution was read.
      type: object
      required: [question, solution, attempts]
      properties:
        question: {$ref: "#/components/schemas/Question"}
        solution: {$ref: "#/components/schemas/Solution"}
        attempts: {type: array, items: {$ref: "#/components/schemas/ReviewedAttempt"}}
    ReviewedAttempt:
      type: object
      required: [answer, verdict, at, marks]
      properties:
        answer: {$ref: "#/components/schemas/Answer"}
        verdict: {$ref: "#/components/schemas/Verdict"}
        at: {type: string, format: date-time}
        marks: {type: number}
    Attempt:
      type: object
      required: [answer, verdict]
      properties:
        answer: {$ref: "#/components/schemas/Answer"}
        verdict: {$ref: "#/components/schemas/Verdict"}
