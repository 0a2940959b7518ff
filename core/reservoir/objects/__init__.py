"""Object-based facies simulation, and the search for its parameters (Nowak 2004, chapter 6)."""
