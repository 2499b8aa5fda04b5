"""What no page should have to know: settings, admission, the cache, HTTP and start-up."""
