"""What the tests and benchmarks share. Nothing here uses isohash to get an answer."""
