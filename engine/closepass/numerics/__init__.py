"""What several kernels share: compilation, special functions, small matrices, random numbers."""
