"""What is kept in Redis. Both the API and the workers use this."""
