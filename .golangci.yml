version: "2"
run:
  build-tags: [slow]
linters:
  default: standard
  enable:
    - bodyclose
    - copyloopvar
    - depguard
    - errorlint
    - gocritic
    - intrange
    - misspell
    - nolintlint
    - revive
    - unconvert
    - unparam
    - usestdlibvars
    - wastedassign
  settings:
    # The layers of docs/architecture.md, from the bottom. Each imports only what lies below it; tests may import anything.
    depguard:
      rules:
        foundations:
          files: ["${base-path}/internal/csr/**", "${base-path}/internal/disk/**", "${base-path}/internal/lazy/**", "${base-path}/internal/wording/**", "${base-path}/internal/yamlfile/**", "!$test"]
          list-mode: lax
          deny: [{pkg: github.com/colorfleet/colorfleet/}]
        graph:
          files: ["${base-path}/graph/**", "!$test"]
          list-mode: lax
          allow:
            - github.com/colorfleet/colorfleet/graph
            - github.com/colorfleet/colorfleet/internal/csr
            - github.com/colorfleet/colorfleet/internal/disk
            - github.com/colorfleet/colorfleet/internal/lazy
            - github.com/colorfleet/colorfleet/internal/wording
          deny: [{pkg: github.com/colorfleet/colorfleet/}]
        colorers:
          files: ["${base-path}/colorers/**", "!${base-path}/colorers/internal/testgraph/**", "!$test"]
          list-mode: lax
          allow:
            - github.com/colorfleet/colorfleet/colorers
            - github.com/colorfleet/colorfleet/graph$
            - github.com/colorfleet/colorfleet/internal/csr
          deny: [{pkg: github.com/colorfleet/colorfleet/}]
        records:
          files: ["${base-path}/objstore/**", "${base-path}/results/**", "!$test"]
          list-mode: lax
          allow:
            - github.com/colorfleet/colorfleet/internal/disk
            - github.com/colorfleet/colorfleet/internal/lazy
            - github.com/colorfleet/colorfleet/objstore
          deny: [{pkg: github.com/colorfleet/colorfleet/}]
        parts:
          files: ["${base-path}/internal/catalog/**", "${base-path}/internal/coloring/**", "${base-path}/internal/instance/**", "${base-path}/internal/ledger/**", "${base-path}/internal/machine/**", "!$test"]
          list-mode: lax
          deny:
            - pkg: github.com/colorfleet/colorfleet/internal/queue
            - pkg: github.com/colorfleet/colorfleet/internal/runner
            - pkg: github.com/colorfleet/colorfleet/internal/planner
            - pkg: github.com/colorfleet/colorfleet/internal/report
            - pkg: github.com/colorfleet/colorfleet/internal/sweep
            - pkg: github.com/colorfleet/colorfleet/internal/monitor
            - pkg: github.com/colorfleet/colorfleet/config
            - pkg: github.com/colorfleet/colorfleet/tasks
            - pkg: github.com/colorfleet/colorfleet/internal/testbed
        work:
          files: ["${base-path}/internal/queue/**", "${base-path}/internal/runner/**", "!$test"]
          list-mode: lax
          deny:
            - pkg: github.com/colorfleet/colorfleet/internal/planner
            - pkg: github.com/colorfleet/colorfleet/internal/report
            - pkg: github.com/colorfleet/colorfleet/internal/sweep
            - pkg: github.com/colorfleet/colorfleet/internal/monitor
            - pkg: github.com/colorfleet/colorfleet/config
            - pkg: github.com/colorfleet/colorfleet/tasks
            - pkg: github.com/colorfleet/colorfleet/internal/testbed
        sweeps:
          files: ["${base-path}/internal/planner/**", "${base-path}/internal/report/**", "${base-path}/internal/sweep/**", "!$test"]
          list-mode: lax
          deny:
            - pkg: github.com/colorfleet/colorfleet/internal/monitor
            - pkg: github.com/colorfleet/colorfleet/config
            - pkg: github.com/colorfleet/colorfleet/tasks
            - pkg: github.com/colorfleet/colorfleet/internal/testbed
        monitor:
          files: ["${base-path}/internal/monitor/**", "!$test"]
          list-mode: lax
          deny:
            - pkg: github.com/colorfleet/colorfleet/config
            - pkg: github.com/colorfleet/colorfleet/tasks
            - pkg: github.com/colorfleet/colorfleet/internal/testbed
        services:
          files: ["${base-path}/config/**", "${base-path}/tasks/**", "!$test"]
          list-mode: lax
          deny:
            - pkg: github.com/colorfleet/colorfleet/internal/testbed
    misspell:
      locale: US
      ignore-rules: [lustre] # the file system
    errcheck:
      exclude-functions:
        # Messages for a terminal; output that matters goes through a checked Flush.
        - fmt.Fprint
        - fmt.Fprintf
        - fmt.Fprintln
formatters:
  enable: [gofmt]
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
