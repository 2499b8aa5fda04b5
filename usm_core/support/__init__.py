"""What every part of the library needs, and that knows nothing of the model."""
