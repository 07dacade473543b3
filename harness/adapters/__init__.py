"""From a spec to a ready adapter: the registry, options, the user's own code, and pipelines."""
