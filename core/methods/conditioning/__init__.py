"""What is done to the gathers before they are stacked."""
