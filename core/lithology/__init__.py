"""Rock attributes, facies, and their classification."""
