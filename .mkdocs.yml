site_name: isohash
strict: true
hooks: [docs/reference_hook.py]
exclude_docs: "*.py"
nav:
  - index.md
  - tutorial-molecules.md
  - tutorial-netlist.md
  - tutorial-data-set.md
  - tutorial-growing.md
  - tutorial-symmetry.md
  - tutorial-networkx.md
  - differences.md
  - subgraphs.md
  - relations.md
  - networkx.md
  - libraries.md
  - collections.md
  - command-line.md
  - formats.md
  - hashes.md
  - stored.md
  - how-it-works.md
  - glossary.md
  - reference.md
  - benchmarks.md
  - benchmark-tables.md
  - limits.md
  - changelog.md
  - architecture.md
theme:
  name: readthedocs
  highlightjs: false
validation:
  anchors: warn
  omitted_files: warn
plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          options:
            allow_inspection: false
            docstring_style: numpy
            filters: ["!^_"]
            heading_level: 3
            inherited_members: true
            merge_init_into_class: true
            separate_signature: true
            show_root_full_path: false
            show_root_heading: true
            show_source: false
