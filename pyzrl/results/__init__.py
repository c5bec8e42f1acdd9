"""What the commands return, and `render/` draws."""
