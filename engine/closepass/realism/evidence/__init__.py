"""From residuals and old messages to samples of errors."""
