"""Independent methods, which the benchmarks and the tests hold the product to."""
