"""Many graphs: classes, batches and the catalog. It imports `matching` and below."""
