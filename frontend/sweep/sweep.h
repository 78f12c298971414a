/* `siolab sweep`: one script over many set-ups, on all cores. */
#ifndef FRONTEND_SWEEP_SWEEP_H
#define FRONTEND_SWEEP_SWEEP_H

/* `program` is how the user started siolab, for the commands that a sweep prints. `words` follow "sweep".
 * Returns the exit status. */
int sweep_main(const char *program, int count, char **words);

#endif
