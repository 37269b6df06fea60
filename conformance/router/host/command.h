/* The command line of rspfref. */
#pragma once

/* Returns the exit status. */
int rspfref_main(char **argv);
