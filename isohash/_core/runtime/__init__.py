"""A call's clock and arena, and containers. It imports nothing else of isohash."""
