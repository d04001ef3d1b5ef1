# The temperature in the layers of a concrete slab, in the two hours after a fire heats half of its
# underside to 820 degrees. Units: m, s, degrees Celsius.
#   fieldwright run examples/layered_shell/pipeline.yaml
steps:
  - name: slab
    import_mesh:
      file: slab.mail

  - name: model
    create_model:
      mesh: slab
      assignments: {phenomenon: mechanics, modelisation: DKT}

  # Each layer has three sub-points: bottom, middle and top.
  - name: layers
    define_characteristics:
      model: model
      shells:
        - {thickness: 0.2, layers: 4}
        - {thickness: 0.3, layers: 6, region: {cell_groups: THICK}}

  # Conduction from the underside. EPAIS is the height above the mid-surface.
  - name: thin
    create_formula:
      <<: &heated
        parameters: [INST, EPAIS]
        expression: 20 + 800 * erfc((EPAIS + thickness / 2) / (2 * sqrt(7e-7 * INST)))
      constants: {thickness: 0.2}

  - name: thick
    create_formula:
      <<: *heated
      constants: {thickness: 0.3}

  - name: ambient
    create_constant: {value: 20}

  - name: laws
    assign_field:
      target: {location: regions, quantity: TEMP_F, mesh: slab}
      assignments:
        - {components: TEMP, functions: ambient}
        - {components: TEMP, functions: thin, region: {cell_groups: FIRE}}
        - {components: TEMP, functions: thick, region: {cell_groups: THICK}}

  - name: heating
    compute_layer_temperatures:
      source: laws
      characteristics: layers
      instants: [600, 1800, 3600, 7200]

  - name: last
    extract_field: {result: heating, field_name: TEMP, step: {instant: 7200}}

  # code_aster reads sub-points from a table only: LIRE_TABLE, then CREA_CHAMP with TABLE.
  - name: rows
    field_to_table: {field: last}

  - name: for the solver
    export_table:
      table: rows
      file_name: out/layers.table

  - name: for a spreadsheet
    export_table:
      table: rows
      file_name: out/layers.csv
