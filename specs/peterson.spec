fair processes;
ltl exclusive: G !(@P.critical && @Q.critical);
ltl no_starvation: G (@P.trying -> F @P.critical) && G (@Q.trying -> F @Q.critical);
