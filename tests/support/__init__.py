"""What the tests and the benchmarks share: servers, a mock LMS, simulated students and published values."""
