"""The command line, whose commands and flags are public. It may import any other package."""
