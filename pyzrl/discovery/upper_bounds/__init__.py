"""What is built on the exclusion search: the bound on z_2, a value's certificate, and proving stored bounds again."""
