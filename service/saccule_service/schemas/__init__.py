"""The JSON of requests and answers. It knows nothing of HTTP."""
