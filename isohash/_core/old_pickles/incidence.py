from isohash._core.graph.incidence import from_packed as from_packed
