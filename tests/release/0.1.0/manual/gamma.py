BANK_A = (881, 778, 717, 660, 616, 599, 423, 406, 362, 305, 244, 141)  # from panel_gamma
gamma.apply(BANK_A)
