ctl never_ends: AG !terminated;
ltl in_step: G (@left -> x == y && c == d);
ctl congruent: AG (@joined -> (a == b -> x == y));
ctl can_stop: AG EF (blocked || terminated);
