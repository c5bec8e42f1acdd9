"""The public functions. Each reads its arguments, calls the stages and returns a result."""
