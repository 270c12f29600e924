ltl right_node: G (found == YES -> key(result) == wanted);
ltl whole_list: G (terminated && found == NO -> node == nil);
ctl can_end: AG EF terminated;
