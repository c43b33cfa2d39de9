"""Pictures, which need matplotlib. It may import `difference` and below."""
