% RW3+ under its own name. It defines z_RL.

#include "closure.lp".
