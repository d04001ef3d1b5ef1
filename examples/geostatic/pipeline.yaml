# The stress at rest in 4 m of sand over 8 m of clay, on the Gauss points, as a solver's initial
# state. The ground is at Z = 0. Units: m, Pa; compression is negative.
#   fieldwright run examples/geostatic/pipeline.yaml
steps:
  - name: ground
    import_mesh:
      file: ground.mail

  - name: model
    create_model:
      mesh: ground
      assignments: {phenomenon: mechanics, modelisation: 3D}

  # The weight above each depth: 18 kN/m3 of sand, then 20 kN/m3 of clay.
  - name: vertical
    create_function:
      parameter: Z
      abscissas: [-12, -4, 0]
      ordinates: [-232e3, -72e3, 0]

  - name: $soil
    for_each: [{soil: sand, friction: 35}, {soil: clay, friction: 24}]
    create_formula:
      parameters: Z
      expression: (1 - sin(friction * pi / 180)) * vertical(Z)
      functions: {vertical: vertical}
      constants: {friction: $friction}

  - name: node_xyz
    extract_geometry: {mesh: ground}

  - name: gauss_xyz
    convert_field:
      source: node_xyz
      target: {location: gauss_points, model: model}

  - name: laws
    assign_field:
      target: {location: gauss_points, quantity: NEUT_F, model: model, fill_with_zero: true}
      assignments:
        - {region: {cell_groups: SAND}, components: [X1, X2], functions: [sand, vertical]}
        - {region: {cell_groups: CLAY}, components: [X1, X2], functions: [clay, vertical]}

  - name: values
    evaluate_field: {functions: laws, parameters: gauss_xyz}

  # The shear stresses are filled with zeros.
  - name: sigma0
    assemble_field:
      target: {location: gauss_points, quantity: SIEF_R, model: model, fill_with_zero: true}
      pieces:
        - {field: values, components: [X1, X2], rename_to: [SIXX, SIZZ]}
        - {field: values, components: X1, rename_to: SIYY}

  # One file for the solver, and one to view.
  - for_each: {format: [med, vtu]}
    export_file:
      file_name: out/geostatic.$format
      items: sigma0
