% RW3: the closure without the complementary rule.

#include "closure.lp".

off(complementary).
