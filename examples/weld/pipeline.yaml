# A torch goes once round a pipe's girth weld. Units: mm, s, J, degrees Celsius.
#   fieldwright run examples/weld/pipeline.yaml
steps:
  - name: pipe
    import_mesh:
      file: pipe.med

  # A fast line source in a thin wall: the heat spreads along the pipe and is lost to the air.
  # `age` is the time since the torch passed, and the first second is its rise.
  - name: heating
    create_formula:
      parameters: [age, distance]
      expression: >
        min(age, 1) * heat_input / (wall * capacity * sqrt(4 * pi * diffusivity * (age + 0.2)))
        * exp(-distance**2 / (4 * diffusivity * (age + 0.2)) - loss * age)
        if age > 0 else 0
      constants: {heat_input: 500, wall: 7.1, capacity: 4.9e-3, diffusivity: 6, loss: 0.004}

  - name: torch
    create_formula:
      parameters: [X, Y, Z, INST]
      expression: 20 + heating(INST - turn * (atan2(Y, X) / (2 * pi) % 1), Z)
      constants: {turn: 120}
      functions: {heating: heating}

  - name: torch_field
    assign_field:
      target: {location: nodes, quantity: TEMP_F, mesh: pipe}
      assignments: {components: TEMP, functions: torch}

  - name: instants
    create_list:
      values: 0
      intervals: {until: 180, step: 1}

  - name: welding
    assign_result:
      kind: thermal
      assignments: {field_name: TEMP, field: torch_field, instants: instants}

  - name: peak
    compute_envelope: {result: welding, field_name: TEMP, extreme: maximum}

  - name: peak_time
    compute_envelope: {result: welding, field_name: TEMP, extreme: maximum, report: instant}

  - name: film
    filter_result:
      result: welding
      steps: {instants: [0, 20, 40, 60, 80, 100, 120, 140, 160, 180]}

  - name: for the solver
    export_file:
      file_name: out/weld.med
      items: [film, peak, peak_time]

  - name: peaks to view
    export_file:
      file_name: out/peak.vtu
      items: [peak, peak_time]

  - name: film to view
    export_file:
      file_name: out/weld.pvd
      items: film
