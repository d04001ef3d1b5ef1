// The bracket of the examples, with fewer cells.
Include "../../tests/files/solved/bracket.geo";
Mesh.MeshSizeMax = 22;
Mesh.MeshSizeFromPoints = 0;
Mesh.MeshSizeExtendFromBoundary = 0;
