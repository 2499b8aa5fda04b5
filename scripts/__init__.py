"""Checks of the product as it is shipped, and what makes its examples and type declarations."""
