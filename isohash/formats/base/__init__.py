"""What all formats share. It imports nothing else of `formats`."""
