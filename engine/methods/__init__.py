"""From a Section to a Result."""
