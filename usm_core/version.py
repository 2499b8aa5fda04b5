"""The product's version, read by the build and stamped on results."""

__version__ = "0.2.0"
