"""What runs in a job's own process. It imports little, so that the peak memory is the adapter's."""
