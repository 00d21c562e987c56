"""Part II and Annexes A to C, which hold for every product."""
