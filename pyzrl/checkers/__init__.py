"""What a referee has to trust. These modules use the standard library and each other, and do no search."""
