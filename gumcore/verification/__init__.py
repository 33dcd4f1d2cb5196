"""The published examples against which an installation is verified."""
