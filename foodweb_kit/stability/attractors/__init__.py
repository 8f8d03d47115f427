"""What becomes of an orbit in the long run, and the evidence for saying so."""
