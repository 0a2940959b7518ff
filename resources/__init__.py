"""Icons, styles, colour maps, mnemonic aliases and demo parameters."""
