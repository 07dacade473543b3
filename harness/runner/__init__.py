"""From a request to a run folder: plan the jobs, run each in a process, score and store it."""
