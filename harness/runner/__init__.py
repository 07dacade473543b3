"""From a request to a stored run: plan the jobs, run each in a process, time and score it. It renders nothing."""
