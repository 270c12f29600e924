ltl one_writer: G (forall i in Nodes, j in Nodes: i != j && state[i] == M -> state[j] == I);
ltl current: G ((!exclusive -> memory == latest) && forall i in Nodes: state[i] != I -> data[i] == latest);
