"""What stoichiometry alone decides: competition, the proof, and the exact end state."""
