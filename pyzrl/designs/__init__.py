"""One construction for all m and n: building its grids, and finding the case splits of its proof."""
