"""What a task may do besides reading, checking and counting. Each capability is a Protocol that a task inherits.

Beside a capability stands the function that the harness calls, which says what happens to a task without it.
"""
