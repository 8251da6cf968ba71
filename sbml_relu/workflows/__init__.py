"""Jobs of several stages that end in a file."""
