"""Tools that the compiled functions (kernels) share: compilation, special functions and small matrices."""
