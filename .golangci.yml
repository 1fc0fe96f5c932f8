version: "2"

linters:
  default: standard
  enable:
    - errorlint
    - misspell # no locale, so British and American spellings both pass
    - nolintlint
    - revive
    - unconvert
  settings:
    nolintlint:
      require-explanation: true
      require-specific: true
    revive:
      rules:
        - name: exported
        - name: package-comments

issues:
  max-issues-per-linter: 0
  max-same-issues: 0
