version: "2"

linters:
  default: standard
  enable:
    - errorlint
    - gocritic
    - misspell
    - revive
    - unconvert
  settings:
    misspell:
      locale: UK
      # Keywords of file formats, and names in the protocols and libraries that we use.
      ignore-rules: [maximize, minimize, maximizes, minimizes, optimize, color, center, factorize, humanize]
  exclusions:
    presets: [std-error-handling]
    paths: [web/node_modules]

formatters:
  enable: [gofmt]
  exclusions:
    paths: [web/node_modules]

issues:
  max-issues-per-linter: 0
  max-same-issues: 0
