// Whenever the pipeline has drained, every register is what the instruction set says.
ltl matches_isa: G (!executing && !writing -> regs == isa);
