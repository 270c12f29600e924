fair processes;
ltl linearizable: G cell == model;
ltl finishes: F terminated;
