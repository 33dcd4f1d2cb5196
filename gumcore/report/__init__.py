"""Results as documents, and documents as output. No figure is computed here."""
