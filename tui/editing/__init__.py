"""Help with writing programs: completion, docs, definitions, find, comments and problems."""
