"""Results as text, LaTeX, SVG and HTML."""
