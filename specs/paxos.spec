define chosen(b) = exists x in Acceptors, y in Acceptors: x != y && accepted[x, b] && accepted[y, b];
ltl agreement: G (forall b in Ballots, c in Ballots: chosen(b) && chosen(c) -> value[b] == value[c]);
