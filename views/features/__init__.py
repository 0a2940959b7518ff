"""What the window offers, a module a subject. Each has `install(window)`."""
