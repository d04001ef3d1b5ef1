//! Reference cells, shape functions, quadrature and the element catalogue.
