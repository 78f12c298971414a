/* What a sweep reports. Times are emulated, so the same sweep gives the same bytes on any host. */
#ifndef FRONTEND_SWEEP_RESULTS_H
#define FRONTEND_SWEEP_RESULTS_H

#include "frontend/sweep/plan.h"

enum { RESULTS_NAME_SIZE = 1024 };

const char *results_verdict(const struct sweep_run *run); /* "pass", "FAIL" or "ERROR" */
const char *results_reason(const struct sweep_run *run, struct error *buffer);

/* The table, and then the cause and the command of each failure. */
void results_print(const struct plan *plan, FILE *stream);

bool results_write_junit(const struct plan *plan, const char *path, struct error *error);

#endif
