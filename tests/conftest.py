import gc

# Proofs and the compiler make millions of small objects. As on the command line, they are seldom collected.
gc.set_threshold(200_000)
