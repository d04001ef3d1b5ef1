// A quarter of a thick cylinder about Z, in mm: radii 100 and 200, height 50.
SetFactory("OpenCASCADE");
Cylinder(1) = {0, 0, 0, 0, 0, 50, 200, Pi / 2};
Cylinder(2) = {0, 0, 0, 0, 0, 50, 100, Pi / 2};
BooleanDifference(3) = {Volume{1}; Delete;}{Volume{2}; Delete;};
Physical Volume("WALL") = {3};
Physical Surface("BOTTOM") = Surface In BoundingBox{-1, -1, -1, 201, 201, 1};
Physical Surface("SYM_X") = Surface In BoundingBox{-1, -1, -1, 1, 201, 51};
Physical Surface("SYM_Y") = Surface In BoundingBox{-1, -1, -1, 201, 1, 51};
Physical Surface("BORE") = Surface In BoundingBox{-1, -1, -1, 101, 101, 51};
Physical Point("A") = Point In BoundingBox{99, -1, -1, 101, 1, 1};
Physical Point("B") = Point In BoundingBox{199, -1, -1, 201, 1, 1};
// Finer at the bore, where the stress is steepest.
Field[1] = MathEval;
Field[1].F = "14 + 0.16 * (Sqrt(x * x + y * y) - 100)";
Background Field = 1;
Mesh.MeshSizeExtendFromBoundary = 0;
Mesh.MeshSizeFromPoints = 0;
Mesh.ElementOrder = 2;
Mesh.MshFileVersion = 2.2;
