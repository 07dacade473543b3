"""`nlpbench evalb`, which follows the C program, faults and all, so that its figures can be reproduced."""
