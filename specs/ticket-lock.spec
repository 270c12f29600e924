fair processes;
ltl exclusive: G forall i in Ids, j in Ids: i != j -> !(@P(i).critical && @P(j).critical);
ltl served: forall i in Ids: G (@P(i).waiting -> F @P(i).critical);
