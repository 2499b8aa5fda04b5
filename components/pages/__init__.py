"""The pages. A new one is a module here, and an entry in `shell.PAGES`."""
