"""The velocities that rays are traced through."""
