ltl apart: G (forall i in Seats: !(@Philosopher(i).eating && @Philosopher(right(i)).eating));
