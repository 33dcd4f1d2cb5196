"""The pictures of a document. They are drawn only when a format asks, without pyplot."""
