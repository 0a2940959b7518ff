"""What is done to gathers before they are stacked: moveout, mutes, filters and Radon transforms."""
