site_name: sbml-relu
strict: true
nav:
  - Home: index.md
  - Getting started: getting-started.md
  - Commands: commands.md
  - ONNX networks: onnx.md
  - Tables: tables.md
  - Simulators and units: simulators.md
  - The chemistry: chemistry.md
  - Judging a model: validators.md
  - Proofs: verify.md
  - Training: training.md
  - Training to a budget: budget.md
  - Tolerance: tolerance.md
  - DNA circuits: dna.md
  - Python: python.md
  - API reference: reference.md
  - Benchmarks and limits: benchmarks.md
  - Architecture: architecture.md
validation:
  omitted_files: warn
  anchors: warn
  unrecognized_links: warn
theme:
  name: readthedocs
  highlightjs: false
plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          options:
            docstring_style: numpy
            docstring_section_style: list
            filters: ["!^_"]
            heading_level: 3
            members_order: source
            separate_signature: true
            show_root_heading: true
            show_source: false
