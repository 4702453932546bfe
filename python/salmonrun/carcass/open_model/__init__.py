"""`carcass_open`: an open model whose rates may follow length, sex and the week."""
