fair processes;
ltl exclusive: G !(@P(0).critical && @P(1).critical);
ltl no_starvation: forall i in 0..1: G (@P(i).trying -> F @P(i).critical);
