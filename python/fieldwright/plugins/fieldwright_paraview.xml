<!--
  The properties of paraview_source.Source. They are in XML because ParaView 5.11 on Python 3.11
  loads no plugin that declares them with Python decorators.
-->
<ServerManagerConfiguration>
  <ProxyGroup name="sources">
    <SourceProxy name="Fieldwright" si_class="vtkSIPythonSourceProxy"
                 class="fieldwright.plugins.paraview_source.Source">
      <Documentation short_help="Shows a mesh, a field or a result of a fieldwright server."/>

      <StringVectorProperty name="Address" command="SetAddress" number_of_elements="1" default_values="">
        <Documentation>HOST:PORT, https://HOST:PORT or unix:PATH. By default FIELDWRIGHT_SERVER.</Documentation>
      </StringVectorProperty>

      <StringVectorProperty name="Workspace" command="SetWorkspace" number_of_elements="1" default_values="">
        <Documentation>By default FIELDWRIGHT_WORKSPACE, or else "default".</Documentation>
      </StringVectorProperty>

      <StringVectorProperty name="Concepts" command="GetConcepts" information_only="1"/>

      <StringVectorProperty name="Concept" command="SetConcept" number_of_elements="1" default_values="">
        <StringListDomain name="list">
          <RequiredProperties>
            <Property name="Concepts" function="ArrayList"/>
          </RequiredProperties>
        </StringListDomain>
        <Documentation>The mesh, field or result to show. Apply the address to fill the list.</Documentation>
      </StringVectorProperty>

      <IntVectorProperty name="SkinOnly" label="Skin Only" command="SetSkinOnly" number_of_elements="1" default_values="1">
        <BooleanDomain name="bool"/>
        <Documentation>Fetches the surface once, and then only its values. Turn it off to slice or clip.</Documentation>
      </IntVectorProperty>

      <StringVectorProperty name="CellGroup" label="Cell Group" command="SetCellGroup" number_of_elements="1" default_values="">
        <Documentation>Shows the skin of this group alone.</Documentation>
      </StringVectorProperty>

      <DoubleVectorProperty name="WarpScale" label="Warp Scale" command="SetWarpScale" number_of_elements="1" default_values="0">
        <Documentation>Draws the mesh moved by this multiple of its displacement. 0 leaves it at rest.</Documentation>
      </DoubleVectorProperty>

      <StringVectorProperty name="WarpBy" label="Warp By" command="SetWarpBy" number_of_elements="1" default_values="">
        <Documentation>A field of the result, or another concept, which is taken at the same step. By default the concept's own displacement.</Documentation>
      </StringVectorProperty>

      <Property name="Reload" command="Reload" panel_widget="command_button">
        <Documentation>Fetches the concept's latest version.</Documentation>
      </Property>

      <DoubleVectorProperty name="TimestepValues" information_only="1" repeatable="1">
        <TimeStepsInformationHelper/>
      </DoubleVectorProperty>
    </SourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
