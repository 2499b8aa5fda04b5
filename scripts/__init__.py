"""Checks of the product as it is shipped. They need only the standard library."""
