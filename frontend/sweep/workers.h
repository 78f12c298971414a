/* Carries out a plan on several threads. Rigs share nothing, so the results do not depend on how many. */
#ifndef FRONTEND_SWEEP_WORKERS_H
#define FRONTEND_SWEEP_WORKERS_H

#include "frontend/sweep/plan.h"

int workers_count_cores(void);

/* Fills in each run's results, and tells `progress` how far it is. */
void workers_run(struct plan *plan, int jobs, FILE *progress);

#endif
