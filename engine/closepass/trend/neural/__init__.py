"""Our own forecast: small neural networks that read a history."""
