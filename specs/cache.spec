fair processes;
ltl transparent: G forall i in Clients: @Client(i).answered -> Client(i).answer == compute(Client(i).question);
ltl responsive: forall i in Clients: G F @Client(i).answered;
