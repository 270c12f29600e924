// A channel may lose any number of items, but not all from some point on.
fair processes;
fair @frameArrives;
fair @ackArrives;

ltl right_payload: G (@deliver -> received == message);
ltl no_duplicate: G (@deliver -> (@deliver W (!@deliver W @accept)));
ltl confirmed_means_delivered: G (@confirmed -> output == message);
ltl progress: G F @accept;
