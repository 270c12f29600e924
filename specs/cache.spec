fair processes;
ltl transparent: G ((@P.answered -> answerP == compute(keyP)) && (@Q.answered -> answerQ == compute(keyQ)));
ltl responsive: G F @P.answered;
