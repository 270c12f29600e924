// For the three compiler transformations.
ltl same_result: G (terminated -> original == optimised);
ctl can_end: AG EF terminated;
