"""What the searches share: skeletons, their symmetries, and the closure of a grid that has just changed."""
