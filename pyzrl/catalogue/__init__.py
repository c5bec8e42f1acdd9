"""What is stored with the package: values and families."""
