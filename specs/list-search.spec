ltl right_node: G (found -> key[result] == wanted);
ltl whole_list: G (terminated && !found -> node == nil);
ctl can_end: AG EF terminated;
