"""Pictures of the real IDE. `make screenshots` takes them again."""
