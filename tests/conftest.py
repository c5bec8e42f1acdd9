import gc
import signal

# Proofs and the compiler make millions of small objects. As on the command line, they are seldom collected.
gc.set_threshold(200_000)

# A background job of a script starts with SIGINT ignored. The commands that tests interrupt would inherit that.
if signal.getsignal(signal.SIGINT) == signal.SIG_IGN:
    signal.signal(signal.SIGINT, signal.default_int_handler)
