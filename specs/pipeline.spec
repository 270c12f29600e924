// Flushing the latch into the registers gives the state of the instruction set.
ltl flushes_to_isa: G (@fetch -> (latchDst == R0 -> isa0 == latchValue && isa1 == reg1)
                              && (latchDst == R1 -> isa1 == latchValue && isa0 == reg0));
ltl keeps_running: G F @fetch || F blocked;
