# `mkdocs serve` shows the manual, and `mkdocs build` writes it to target/site.
site_name: fieldwright
site_description: Finite-element fields, from any solver's file to a checked number and a picture
site_dir: target/site
use_directory_urls: false
strict: true
hooks: [tools/manual/site_hooks.py]
extra_css: [site.css]

theme:
  name: material
  font: false # The site loads nothing from another host.
  icon: {logo: material/vector-triangle}
  palette:
    - {media: "(prefers-color-scheme: light)", scheme: default, primary: blue grey}
    - {media: "(prefers-color-scheme: dark)", scheme: slate, primary: blue grey}
  features: [content.code.copy, navigation.footer, navigation.sections, search.highlight]

markdown_extensions:
  - pymdownx.highlight: {pygments_lang_class: true}
  - pymdownx.superfences
  - toc:
      permalink: true
      toc_depth: 3
      # The anchors that a page has when it is read as a plain file on a forge.
      slugify: !!python/object/apply:pymdownx.slugs.slugify {kwds: {case: lower}}

validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn

nav:
  - Start:
      - Overview: index.md
      - Installing: install.md
      - Tutorial: tutorial.md
      - Concepts: concepts.md
      - Gallery: gallery.md
  - Clients:
      - Python: python.md
      - Pictures and GUIs: gui.md
      - Pipelines: pipelines.md
      - Command line: cli.md
      - code_aster command files: code-aster.md
      - grpcurl: grpcurl.md
  - Files:
      - Reading and writing: files.md
      - CalculiX and Abaqus: calculix.md
      - VTK, Gmsh and others: formats.md
      - Tables: tables.md
  - Analysis:
      - Post-processing: post.md
      - Strains and stresses: derivatives.md
      - Forces and integrals: forces.md
      - Paths and linearisation: paths.md
      - Cuts: sections.md
      - Shells and beams: shells.md
      - Load cases: load-cases.md
      - Fatigue: fatigue.md
  - Making fields:
      - Fields and results: fields.md
      - Vectors, tensors and units: components.md
      - Functions and formulas: formulas.md
      - Meshes, groups and cracks: meshes.md
      - Mapping between meshes: mapping.md
      - Dynamic loads: dynamics.md
  - Running a server:
      - Security and monitoring: security.md
      - The store: store.md
      - Deployment: deployment.md
      - Limits: limits.md
      - Repair: repair.md
  - Reference:
      - Python: handles.md
      - API: api.md
      - Warnings: warnings.md
      - Elements: elements.md
      - code_aster keywords: code-aster-keywords.md
      - The store's format: store-format.md
      - Performance: performance.md
      - Architecture: architecture.md
