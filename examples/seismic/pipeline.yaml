# A shear wave rises through a soil and comes back from the free surface. The result is the load
# that brings it into a model through absorbing boundaries, at 151 instants. Units: m, s, N.
#   fieldwright run examples/seismic/pipeline.yaml
steps:
  - name: ground
    import_mesh:
      file: soil.mail

  - name: model
    create_model:
      mesh: ground
      assignments:
        - {phenomenon: mechanics, modelisation: D_PLAN, region: {cell_groups: SOIL}}
        - {phenomenon: mechanics, modelisation: D_PLAN_ABSO, region: {cell_groups: [BASE, SIDES]}}

  # Shear waves travel at 400 m/s in it.
  - name: soil
    define_material:
      elasticity: {young_modulus: 832e6, poisson_ratio: 0.3, density: 2000}

  # The boundary cells need a material of their own.
  - name: materials
    assign_materials:
      mesh: ground
      assignments: {material: soil}

  # The velocity: a Ricker pulse of 0.2 m/s and 2 Hz, which peaks at 0.5 s.
  - name: pulse
    create_formula:
      parameters: INST
      expression: 0.2 * (1 - 2 * (pi * f * (INST - 0.5))**2) * exp(-(pi * f * (INST - 0.5))**2)
      constants: {f: 2}

  - name: wave
    define_load:
      model: model
      wave:
        kind: s
        direction: [0, 1]
        velocity: pulse
        source: [0, -100]
        surface: [0, 0]

  - name: equations
    create_numbering: {model: model}

  - name: instants
    create_list:
      values: 0
      intervals: {until: 1.5, count: 150}

  - name: forces
    assemble_loads:
      loads: wave
      numbering: equations
      materials: materials
      instants: instants
      kind: loading

  - name: for the solver
    export_file:
      file_name: out/seismic.med
      items: forces

  - name: to view
    export_file:
      file_name: out/seismic.pvd
      items: forces
