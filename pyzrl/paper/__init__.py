"""An audit of Xi and Chang, "A Twelve-Row Seed and a One-Row Extension for Five-Column Recursive-Line
Zarankiewicz Numbers", from the rectangle paths that it prints.
"""
