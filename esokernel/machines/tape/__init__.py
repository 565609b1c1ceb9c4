"""The tape machine that PlusOrMinus, PlusOrMinus 2, Eso2D and Plunge all run on."""
