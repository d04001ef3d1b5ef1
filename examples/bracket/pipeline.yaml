# A steel bracket that code_aster loaded, bent past yield and released. Units: mm, MPa.
# Its Gauss-point stresses go to the nodes, and each component keeps its worst value over time.
#   fieldwright run examples/bracket/pipeline.yaml
steps:
  - name: bracket
    import_mesh:
      file: bracket.rmed

  - name: model
    create_model:
      mesh: bracket
      assignments:
        region: {cell_groups: BODY}
        phenomenon: mechanics
        modelisation: 3D

  - name: solved
    import_result:
      file: bracket.rmed
      model: model
      fields: {name: SIEF_ELGA}

  - name: nodal
    convert_field:
      source: solved
      field_name: SIEF_ELGA
      target: {location: nodes}

  - name: envelope
    compute_envelope: {result: nodal, field_name: SIEF_NOEU, extreme: maximum_magnitude}

  - name: for the solver
    export_file:
      file_name: out/bracket.med
      items: [nodal, envelope]

  - name: to view
    export_file:
      file_name: out/envelope.vtu
      items: envelope
