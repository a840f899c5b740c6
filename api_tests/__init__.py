"""Black-box tests over HTTP, against real Redis and real workers."""
