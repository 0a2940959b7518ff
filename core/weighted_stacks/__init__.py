"""AVO inversion by weighted stacks of PP and PS data (Mahmoudian and Margrave; Zhang 2003)."""
