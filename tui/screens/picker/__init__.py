"""The first screen: the tour, recent programs and examples."""
