"""What every layer may use: files, limits, choices, progress and text."""
